package dev.layeredconfig.azure.internal;

import java.net.ConnectException;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;

import com.azure.core.credential.TokenCredential;
import com.azure.core.http.HttpClient;
import com.azure.core.http.HttpHeaderName;
import com.azure.core.http.HttpMethod;
import com.azure.core.http.HttpRequest;
import com.azure.core.http.HttpResponse;
import com.azure.core.util.FluxUtil;
import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.spi.Limits;
import dev.layeredconfig.spi.LoadContext;
import dev.layeredconfig.spi.Proxies;
import dev.layeredconfig.spi.SourceException;
import org.jspecify.annotations.Nullable;
import reactor.core.Exceptions;
import reactor.core.publisher.Mono;

/**
 * Makes single requests within a load's time and size limits. The transport is built by
 * the first, and the credential again whenever its settings change.
 */
final class KeyVaultClient implements AutoCloseable {

	static final String API_VERSION = "?api-version=7.4";

	private @Nullable JdkTransport transport;

	private @Nullable Proxies proxies;

	private @Nullable Session session;

	/**
	 * Sends a GET, or with a body a POST.
	 */
	Reply send(Vault vault, String pathAndQuery, @Nullable String body, AzureSettings settings, LoadContext context) {
		Session session = session(settings.over(context.variables()), context);
		Limits limits = context.limits();
		try {
			String scope = scope(vault, session, limits).blockOptional(context.remaining()).orElseThrow();
			Reply reply = session.tokens()
				.forScope(scope)
				.flatMap((token) -> session.http().send(request(vault + pathAndQuery, body, token)))
				.flatMap((response) -> read(response, limits))
				.blockOptional(context.remaining())
				.orElseThrow();
			if (reply.status() == 401) {
				session.tokens().forget(scope);
			}
			return reply;
		}
		catch (SourceException ex) {
			// A new one, as Reactor adds to the one that concurrent callers share.
			throw ex.isConnectFailure() ? SourceException.unreachable(ex.getMessage(), new ConnectException())
					: new SourceException(ex.kind(), ex.getMessage());
		}
		catch (RuntimeException ex) {
			Throwable cause = Exceptions.unwrap(ex);
			String route = JdkTransport.route(session.http(), vault.toString());
			if (ex.getCause() instanceof TimeoutException || cause instanceof InterruptedException) {
				throw new SourceException(Kind.UNREACHABLE,
						vault + " did not finish answering" + route + " within layered-config.timeout");
			}
			throw SourceException.unreachable("cannot reach " + vault + route + " (" + cause.getClass().getSimpleName()
					+ "); check the network and the vault's name", cause);
		}
	}

	/** Asks a vault in an unknown cloud for its challenge, once for all callers. */
	private static Mono<String> scope(Vault vault, Session session, Limits limits) {
		return vault.knownScope()
			.map(Mono::just)
			.orElseGet(() -> session.scopes()
				.computeIfAbsent(vault, (unused) -> challengedScope(vault, session.http(), limits)
					.cacheInvalidateIf((scope) -> false)));
	}

	private static Mono<String> challengedScope(Vault vault, HttpClient http, Limits limits) {
		return Mono.defer(() -> http.send(new HttpRequest(HttpMethod.GET, vault + "/secrets" + API_VERSION)))
			.flatMap((response) -> read(response, limits).map((reply) -> {
				reply.checkAvailable();
				String challenge = response.getHeaders().getValue(HttpHeaderName.WWW_AUTHENTICATE);
				return vault.challengedScope(Objects.requireNonNullElse(challenge, ""));
			}));
	}

	private static HttpRequest request(String url, @Nullable String body, String token) {
		HttpRequest request = new HttpRequest((body != null) ? HttpMethod.POST : HttpMethod.GET, url)
			.setHeader(HttpHeaderName.AUTHORIZATION, "Bearer " + token)
			.setHeader(HttpHeaderName.ACCEPT, "application/json");
		return (body != null) ? request.setHeader(HttpHeaderName.CONTENT_TYPE, "application/json").setBody(body)
				: request;
	}

	private static Mono<Reply> read(HttpResponse response, Limits limits) {
		AtomicLong size = new AtomicLong();
		return FluxUtil
			.collectBytesInByteBufferStream(
					response.getBody().doOnNext((buffer) -> limits.checkSize(size.addAndGet(buffer.remaining()))))
			.map((bytes) -> Reply.parse(response.getStatusCode(), bytes))
			.doFinally((signal) -> response.close());
	}

	private synchronized Session session(Map<String, String> variables, LoadContext context) {
		if (this.session == null || !this.session.variables().equals(variables)) {
			HttpClient ownHttp = context.registered(HttpClient.class);
			HttpClient http = (ownHttp != null) ? ownHttp : transport(context.proxies());
			this.session = new Session(variables, http,
					new Tokens(context.registered(TokenCredential.class), variables, http), new ConcurrentHashMap<>());
		}
		return this.session;
	}

	private JdkTransport transport(Proxies current) {
		if (this.transport == null || !current.equals(this.proxies)) {
			close();
			this.transport = new JdkTransport(current);
			this.proxies = current;
		}
		return this.transport;
	}

	@Override
	public synchronized void close() {
		if (this.transport != null) {
			this.transport.close();
		}
		this.transport = null;
		this.session = null;
	}

	private record Session(Map<String, String> variables, HttpClient http, Tokens tokens,
			Map<Vault, Mono<String>> scopes) {

		@Override
		public String toString() {
			return "Session";
		}

	}

}
