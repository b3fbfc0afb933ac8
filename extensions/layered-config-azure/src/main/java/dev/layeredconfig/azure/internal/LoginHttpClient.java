package dev.layeredconfig.azure.internal;

import java.io.IOException;

import com.azure.core.http.HttpClient;
import com.azure.core.http.HttpHeaderName;
import com.azure.core.http.HttpRequest;
import com.azure.core.http.HttpResponse;
import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.spi.SourceException;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/**
 * Carries the credential chain's requests, and remembers whether the last one to each
 * issuer met an outage. The chain's own exceptions cannot be relied on for that: they
 * drop the cause for a workload identity, and the status of a reply that is not Entra's
 * JSON.
 */
final class LoginHttpClient implements HttpClient {

	private final HttpClient http;

	private volatile @Nullable SourceException entraFault;

	/**
	 * Kept apart, so that a missing managed identity does not hide an outage of Entra ID.
	 */
	private volatile @Nullable SourceException identityFault;

	LoginHttpClient(HttpClient http) {
		this.http = http;
	}

	/** Gives null if the last requests were answered in earnest, or there were none. */
	@Nullable SourceException fault() {
		SourceException ofEntra = this.entraFault;
		return (ofEntra != null) ? ofEntra : this.identityFault;
	}

	@Override
	public Mono<HttpResponse> send(HttpRequest request) {
		// A managed identity is asked in plain HTTP, and off Azure it is normal that
		// nobody answers.
		boolean entra = request.getUrl().getProtocol().equals("https");
		return this.http.send(request).doOnError((failure) -> {
			if (entra) {
				this.entraFault = (failure instanceof SourceException known) ? known
						: unreachable(failure, JdkTransport.route(this.http, request.getUrl().toString()));
			}
		}).flatMap((response) -> {
			int status = response.getStatusCode();
			boolean outage = status >= 500 || status == 429 || status == 408 || (status == 410 && !entra);
			SourceException fault = outage
					? new SourceException(Kind.UNREACHABLE, "cannot get a token from "
							+ (entra ? "Microsoft Entra ID" : "the managed identity") + " (HTTP " + status + ")")
					: null;
			if (entra || status == 200) {
				this.entraFault = fault;
			}
			this.identityFault = entra ? null : fault;
			// Shown such a reply, Microsoft's library would refuse to ask again for two
			// minutes.
			if (outage && entra && response.getHeaders().get(HttpHeaderName.RETRY_AFTER) == null) {
				return response.getBody().take(1).then(Mono.error(new IOException("HTTP " + status)));
			}
			return Mono.just(response);
		});
	}

	static SourceException unreachable(Throwable failure, String route) {
		return SourceException.unreachable(
				"cannot get a token from Microsoft Entra ID" + route + " (" + failure.getClass().getSimpleName() + ")",
				failure);
	}

}
