package dev.layeredconfig.actuate;

import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.core.io.buffer.DataBufferUtils;
import org.springframework.http.MediaType;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.http.server.reactive.ServerHttpRequestDecorator;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebFilter;
import org.springframework.web.server.WebFilterChain;

/** Applies {@link PlanRequest} in WebFlux. */
record PlanWebFilter(PlanRequest request) implements WebFilter {

	/** WebFlux applies its own limit afterwards, which is 256 KB unless it was raised. */
	private static final int MOST_BYTES = 16 << 20;

	/** WebFlux's {@code HandlerMapping.BEST_MATCHING_HANDLER_ATTRIBUTE}. */
	private static final String HANDLER = "org.springframework.web.reactive.HandlerMapping.bestMatchingHandler";

	@Override
	public Mono<Void> filter(ServerWebExchange exchange, WebFilterChain chain) {
		if (!this.request.isAt(exchange.getRequest().getPath().value())) {
			return chain.filter(exchange);
		}
		ServerHttpRequest changed = new ServerHttpRequestDecorator(exchange.getRequest()) {

			@Override
			public Flux<DataBuffer> getBody() {
				// The handler is chosen after the filters have run.
				if (!isHandledByBoot(exchange)) {
					return super.getBody();
				}
				return DataBufferUtils.join(super.getBody(), MOST_BYTES)
					.map((body) -> withOverridesAsText(body, getHeaders().getContentType()))
					.flux();
			}

		};
		return chain.filter(exchange.mutate().request(changed).build());
	}

	private static boolean isHandledByBoot(ServerWebExchange exchange) {
		return exchange.getAttributes().get(HANDLER) instanceof HandlerMethod handler
				&& handler.getBeanType().getName().startsWith(PlanRequest.BOOT_PACKAGE + ".");
	}

	private static DataBuffer withOverridesAsText(DataBuffer buffer, @Nullable MediaType type) {
		byte[] body = new byte[buffer.readableByteCount()];
		buffer.read(body);
		DataBufferUtils.release(buffer);
		return buffer.factory().wrap(PlanRequest.withOverridesAsText(body, type));
	}

}
