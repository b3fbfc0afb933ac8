package dev.layeredconfig.azure.internal;

import java.util.Map;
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

	private @Nullable Session session;

	/**
	 * Sends a GET, or with a body a POST.
	 */
	Reply send(Vault vault, String pathAndQuery, @Nullable String body, AzureSettings settings, LoadContext context) {
		Session session = session(settings.over(context.variables()), context.registered(TokenCredential.class),
				context.registered(HttpClient.class));
		Limits limits = context.limits();
		try {
			Reply reply = session.tokens()
				.forScope(vault.scope())
				.flatMap((token) -> session.http().send(request(vault + pathAndQuery, body, token)))
				.flatMap((response) -> read(response, limits))
				.blockOptional(context.remaining())
				.orElseThrow();
			if (reply.status() == 401) {
				session.tokens().forget(vault.scope());
			}
			return reply;
		}
		catch (SourceException ex) {
			// A new one, as Reactor adds to the one that concurrent callers share.
			throw new SourceException(ex.kind(), ex.getMessage());
		}
		catch (RuntimeException ex) {
			Throwable cause = Exceptions.unwrap(ex);
			if (ex.getCause() instanceof TimeoutException || cause instanceof InterruptedException) {
				throw new SourceException(Kind.UNREACHABLE,
						vault + " did not finish answering within layered-config.timeout");
			}
			throw new SourceException(Kind.UNREACHABLE, "cannot reach " + vault + " ("
					+ cause.getClass().getSimpleName() + "); check the network and the vault's name");
		}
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

	private synchronized Session session(Map<String, String> variables, @Nullable TokenCredential ownCredential,
			@Nullable HttpClient ownHttp) {
		if (this.session == null || !this.session.variables().equals(variables)) {
			HttpClient http = (ownHttp != null) ? ownHttp : transport();
			this.session = new Session(variables, http,
					new Tokens((ownCredential != null) ? ownCredential : Tokens.defaultCredential(variables, http)));
		}
		return this.session;
	}

	private JdkTransport transport() {
		if (this.transport == null) {
			this.transport = new JdkTransport();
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

	private record Session(Map<String, String> variables, HttpClient http, Tokens tokens) {

		@Override
		public String toString() {
			return "Session";
		}

	}

}
