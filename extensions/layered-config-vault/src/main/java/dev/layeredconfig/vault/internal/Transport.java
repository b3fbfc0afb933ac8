package dev.layeredconfig.vault.internal;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.security.cert.CertificateException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;

import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLHandshakeException;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.Secret;
import dev.layeredconfig.spi.Limits;
import dev.layeredconfig.spi.LoadContext;
import dev.layeredconfig.spi.Proxies;
import dev.layeredconfig.spi.SourceException;
import org.jspecify.annotations.Nullable;

import org.springframework.scheduling.concurrent.CustomizableThreadFactory;

/**
 * Sends requests, within limits of time and size.
 */
final class Transport implements AutoCloseable {

	// Well below the default deadline, so that a dead connection leaves time for a retry.
	private static final Duration SILENCE = Duration.ofSeconds(10);

	private final Setup setup;

	private final ExecutorService threads;

	private final HttpClient client;

	Transport(Setup setup) {
		this.setup = setup;
		// HTTP/2 would try an upgrade on plain connections, which proxies mishandle.
		HttpClient.Builder builder = HttpClient.newBuilder()
			.version(HttpClient.Version.HTTP_1_1)
			.connectTimeout(SILENCE);
		builder.proxy(setup.proxies());
		SSLContext tls = setup.tls().context();
		if (tls != null) {
			builder.sslContext(tls);
		}
		CustomizableThreadFactory factory = new CustomizableThreadFactory("layered-config-vault-");
		factory.setDaemon(true);
		this.threads = Executors.newCachedThreadPool(factory);
		this.client = builder.executor(this.threads).build();
	}

	Reply send(String address, Request request, @Nullable Secret token, CallLimits limits) {
		long requestedAt = System.nanoTime();
		HttpResponse<byte[]> response = exchange(address, request, token, limits);
		if (response.statusCode() == 307) {
			// A standby names the active node. Only that address is taken from it.
			String location = response.headers().firstValue("Location").orElse("");
			String active = this.setup.allow(location.replaceFirst("/v1/.*", ""),
					"the address that Vault redirects to");
			response = exchange(active, request, token, limits);
		}
		if (response.statusCode() == 407) {
			throw new SourceException(Kind.DENIED, "the proxy before Vault wants a login (HTTP 407); put it in "
					+ "HTTPS_PROXY, and run the JVM with -Djdk.http.auth.tunneling.disabledSchemes=");
		}
		return new Reply(response.statusCode(), response.body(), requestedAt);
	}

	private HttpResponse<byte[]> exchange(String address, Request request, @Nullable Secret token, CallLimits limits) {
		if (Thread.currentThread().isInterrupted()) {
			throw timedOut(address, limits);
		}
		CompletableFuture<HttpResponse<byte[]>> pending = this.client.sendAsync(build(address, request, token),
				(response) -> new BoundedBody(limits.size()));
		try {
			return pending.get(limits.time().get().toNanos(), TimeUnit.NANOSECONDS);
		}
		catch (ExecutionException ex) {
			throw unreachable(address, ex);
		}
		catch (TimeoutException | InterruptedException ex) {
			pending.cancel(true);
			if (ex instanceof InterruptedException) {
				Thread.currentThread().interrupt();
			}
			throw timedOut(address, limits);
		}
	}

	private static SourceException timedOut(String address, CallLimits limits) {
		return new SourceException(Kind.UNREACHABLE,
				"Vault at " + address + " did not finish answering within " + limits.timeName());
	}

	private HttpRequest build(String address, Request request, @Nullable Secret token) {
		URI uri = URI.create(address + request.target());
		HttpRequest.Builder builder = HttpRequest.newBuilder(uri).header("X-Vault-Request", "true");
		// With an Authenticator, the client would turn the server's 401 into an
		// IOException.
		Proxies.Login login = this.setup.proxies().login(uri);
		if (login != null) {
			builder.header("Proxy-Authorization", login.authorization().reveal());
		}
		// Giving up on a slow database would not stop it from creating the user.
		if (!request.issuesSecret()) {
			builder.timeout(SILENCE);
		}
		if (token != null) {
			builder.header("X-Vault-Token", headerValue(token.reveal(), "token"));
		}
		if (this.setup.namespace() != null) {
			builder.header("X-Vault-Namespace", headerValue(this.setup.namespace(), "namespace"));
		}
		if (request.body() != null) {
			builder.header("Content-Type", "application/json")
				.POST(HttpRequest.BodyPublishers.ofByteArray(request.body().bytes()));
		}
		return builder.build();
	}

	// The client's own check would quote the value.
	private static String headerValue(String value, String what) {
		if (!value.matches("[!-~]+")) {
			throw new SourceException(Kind.INVALID,
					"the Vault " + what + " is empty, or holds a space, a line break or a character outside ASCII");
		}
		return value;
	}

	private SourceException unreachable(String address, ExecutionException failure) {
		String route = this.setup.proxies().route(URI.create(address));
		String advice = (route.isEmpty() ? "the network" : "the proxy") + " and layered-config.vault.address";
		for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
			if (cause instanceof SourceException known) {
				return known;
			}
			if (cause instanceof CertificateException) {
				// Waiting will not mend this, so it is not of a kind that is retried.
				return new SourceException(Kind.UNTRUSTED, "the certificate of " + address
						+ " is not trusted, or not for that host; give its CA in layered-config.vault.ca-cert or VAULT_CACERT");
			}
			if (cause instanceof SSLHandshakeException) {
				advice = "whether it wants layered-config.vault.client-cert";
			}
		}
		Throwable cause = (failure.getCause() != null) ? failure.getCause() : failure;
		return SourceException.unreachable("Vault at " + address + " is unreachable" + route + " ("
				+ cause.getClass().getSimpleName() + "); check " + advice, failure);
	}

	@Override
	public void close() {
		// The client can be closed from Java 21 on; before, it ends once unreachable.
		if (this.client instanceof AutoCloseable closeable) {
			try {
				closeable.close();
			}
			catch (Exception ex) {
				throw new IllegalStateException("Vault's HTTP client did not close", ex);
			}
		}
		this.threads.shutdown();
	}

	/**
	 * How long a call may take, and how large its reply may be.
	 *
	 * @param timeName what to call the time limit in a message
	 */
	record CallLimits(Supplier<Duration> time, String timeName, Limits size) {

		private static final Limits LEASE_REPLY = new Limits(1 << 20, Integer.MAX_VALUE, Integer.MAX_VALUE);

		private static final long SHORTEST_MILLIS = 1000;

		private static final long REVOCATION_MILLIS = 5000;

		static CallLimits of(LoadContext context) {
			return new CallLimits(context::remaining, "layered-config.timeout", context.limits());
		}

		/** Leaves time for more attempts before a lease ends. */
		static CallLimits wellWithin(Duration timeLeft) {
			return ofMillis(Math.max(SHORTEST_MILLIS, Math.min(timeLeft.toMillis() / 4, SILENCE.toMillis())));
		}

		static CallLimits forRevocation() {
			return ofMillis(REVOCATION_MILLIS);
		}

		private static CallLimits ofMillis(long millis) {
			return new CallLimits(() -> Duration.ofMillis(millis), millis + " ms", LEASE_REPLY);
		}

	}

}
