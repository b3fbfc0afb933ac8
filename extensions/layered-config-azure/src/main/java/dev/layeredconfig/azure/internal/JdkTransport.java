package dev.layeredconfig.azure.internal;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Flow;
import java.util.function.Function;

import com.azure.core.http.HttpClient;
import com.azure.core.http.HttpHeaderName;
import com.azure.core.http.HttpHeaders;
import com.azure.core.http.HttpRequest;
import com.azure.core.http.HttpResponse;
import com.azure.core.util.BinaryData;
import com.azure.core.util.FluxUtil;
import dev.layeredconfig.spi.Proxies;
import org.jspecify.annotations.Nullable;
import reactor.adapter.JdkFlowAdapter;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

import org.springframework.scheduling.concurrent.CustomizableThreadFactory;

/**
 * Carries Azure's requests over the JDK's HTTP client, which spares the application
 * Netty. Cancelling a request or its body closes the connection.
 */
final class JdkTransport implements HttpClient, AutoCloseable {

	private static final Set<String> SET_BY_THE_JDK = Set.of("connection", "content-length", "expect", "host",
			"upgrade");

	// A connection that has died must leave time for a retry.
	private static final Duration SILENCE = Duration.ofSeconds(10);

	private final ExecutorService threads;

	private final java.net.http.HttpClient client;

	private final Proxies proxies;

	JdkTransport(Proxies proxies) {
		this.proxies = proxies;
		CustomizableThreadFactory factory = new CustomizableThreadFactory("layered-config-azure-");
		factory.setDaemon(true);
		this.threads = Executors.newCachedThreadPool(factory);
		this.client = java.net.http.HttpClient.newBuilder()
			.version(java.net.http.HttpClient.Version.HTTP_1_1)
			.connectTimeout(SILENCE)
			.proxy(proxies)
			.executor(this.threads)
			.build();
	}

	/**
	 * Gives a URL's {@link Proxies#route}, which is not known for the application's own
	 * client.
	 */
	static String route(HttpClient http, String url) {
		return (http instanceof JdkTransport ours) ? ours.proxies.route(URI.create(url)) : "";
	}

	@Override
	public Mono<HttpResponse> send(HttpRequest request) {
		return Mono.fromFuture(() -> this.client.sendAsync(convert(request), BodyHandlers.ofPublisher()))
			// The JDK throws for a proxy's other refusals, but hands this one over as a
			// reply.
			.flatMap((response) -> (response.statusCode() == 407)
					? Mono.error(new IOException("Tunnel failed, got: 407"))
					: Mono.just(new Response(request, response)));
	}

	private java.net.http.HttpRequest convert(HttpRequest request) {
		URI uri = URI.create(request.getUrl().toString());
		BinaryData body = request.getBodyAsBinaryData();
		java.net.http.HttpRequest.Builder builder = java.net.http.HttpRequest.newBuilder(uri)
			.timeout(SILENCE)
			.method(request.getHttpMethod().name(),
					(body != null) ? BodyPublishers.ofByteArray(body.toBytes()) : BodyPublishers.noBody());
		request.getHeaders()
			.stream()
			.filter((header) -> !SET_BY_THE_JDK.contains(header.getName().toLowerCase(Locale.ROOT)))
			.forEach((header) -> header.getValuesList().forEach((value) -> builder.header(header.getName(), value)));
		Proxies.Login login = this.proxies.login(uri);
		if (login != null) {
			builder.header("Proxy-Authorization", login.authorization().reveal());
		}
		return builder.build();
	}

	// On Java 17 the client has no close(); its connections go when it is collected.
	@Override
	public void close() {
		this.threads.shutdownNow();
	}

	private static final class Response extends HttpResponse {

		private final java.net.http.HttpResponse<Flow.Publisher<List<ByteBuffer>>> response;

		Response(HttpRequest request, java.net.http.HttpResponse<Flow.Publisher<List<ByteBuffer>>> response) {
			super(request);
			this.response = response;
		}

		@Override
		public int getStatusCode() {
			return this.response.statusCode();
		}

		@Override
		@SuppressWarnings("deprecation")
		public @Nullable String getHeaderValue(String name) {
			return getHeaders().getValue(HttpHeaderName.fromString(name));
		}

		@Override
		public HttpHeaders getHeaders() {
			return new HttpHeaders().setAll(this.response.headers().map());
		}

		@Override
		public Flux<ByteBuffer> getBody() {
			return JdkFlowAdapter.flowPublisherToFlux(this.response.body()).flatMapIterable(Function.identity());
		}

		@Override
		public Mono<byte[]> getBodyAsByteArray() {
			return FluxUtil.collectBytesInByteBufferStream(getBody());
		}

		@Override
		public Mono<String> getBodyAsString() {
			return getBodyAsString(StandardCharsets.UTF_8);
		}

		@Override
		public Mono<String> getBodyAsString(Charset charset) {
			return getBodyAsByteArray().map((bytes) -> new String(bytes, charset));
		}

	}

}
