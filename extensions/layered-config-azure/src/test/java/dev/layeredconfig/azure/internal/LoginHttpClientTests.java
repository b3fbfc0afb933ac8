package dev.layeredconfig.azure.internal;

import java.nio.ByteBuffer;
import java.nio.charset.Charset;

import com.azure.core.http.HttpHeaders;
import com.azure.core.http.HttpMethod;
import com.azure.core.http.HttpRequest;
import com.azure.core.http.HttpResponse;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

import static org.assertj.core.api.Assertions.assertThat;

/** Nothing here opens a connection: each URL's path is the status of its reply. */
class LoginHttpClientTests {

	private final LoginHttpClient client = new LoginHttpClient((request) -> Mono.just(new EmptyResponse(request)));

	@Test
	void managedIdentitysRefusalEndsItsOutage() {
		send("http://identity.test/500");
		assertThat(this.client.fault()).hasMessageContaining("managed identity (HTTP 500)");
		send("http://identity.test/400");
		assertThat(this.client.fault()).isNull();
	}

	@Test
	void onlyEntrasOwnRefusalEndsItsOutage() {
		send("https://entra.test/503");
		send("http://identity.test/400");
		assertThat(this.client.fault()).hasMessageContaining("Entra ID (HTTP 503)");
		send("https://entra.test/400");
		assertThat(this.client.fault()).isNull();
	}

	private void send(String url) {
		this.client.send(new HttpRequest(HttpMethod.GET, url)).onErrorComplete().block();
	}

	private static final class EmptyResponse extends HttpResponse {

		EmptyResponse(HttpRequest request) {
			super(request);
		}

		@Override
		public int getStatusCode() {
			return Integer.parseInt(getRequest().getUrl().getPath().substring(1));
		}

		@Override
		@SuppressWarnings("deprecation")
		public String getHeaderValue(String name) {
			return null;
		}

		@Override
		public HttpHeaders getHeaders() {
			return new HttpHeaders();
		}

		@Override
		public Flux<ByteBuffer> getBody() {
			return Flux.empty();
		}

		@Override
		public Mono<byte[]> getBodyAsByteArray() {
			return Mono.empty();
		}

		@Override
		public Mono<String> getBodyAsString() {
			return Mono.empty();
		}

		@Override
		public Mono<String> getBodyAsString(Charset charset) {
			return Mono.empty();
		}

	}

}
