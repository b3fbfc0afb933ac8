package dev.layeredconfig.integration.fleet;

import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;

import dev.layeredconfig.integration.Http;
import dev.layeredconfig.integration.Site;
import jakarta.servlet.Filter;
import jakarta.servlet.http.HttpServletRequest;

import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.cloud.config.server.EnableConfigServer;

/** A real Spring Cloud Config Server on a loopback port, which serves one file. */
final class ConfigServer implements AutoCloseable {

	static final String NO_BUS = "--spring.cloud.bus.enabled=false";

	/** Keeps an application that has no broker from looking for one. */
	static final String NO_STREAMS = "--spring.cloud.stream.function.autodetect=false";

	/** The decoded Authorization header of each request, or an empty text. */
	final List<String> logins = new CopyOnWriteArrayList<>();

	private final Site site = new Site();

	private final int port;

	ConfigServer() {
		serve("");
		Filter noting = (request, response, chain) -> {
			String header = ((HttpServletRequest) request).getHeader("Authorization");
			this.logins
				.add((header == null) ? "" : new String(Base64.getDecoder().decode(header.substring("Basic ".length())),
						StandardCharsets.UTF_8));
			chain.doFilter(request, response);
		};
		this.port = Http.of(this.site.start(
				this.site.builder(Server.class)
					.profiles("native")
					.initializers((context) -> context.getBeanFactory().registerSingleton("noting", noting)),
				"--spring.cloud.config.server.native.search-locations=file:{dir}/served/", NO_BUS, NO_STREAMS,
				"--layered-config.enabled=false"))
			.port();
	}

	void serve(String yaml) {
		this.site.file("served/shop.yml", yaml);
	}

	String uri() {
		return "http://127.0.0.1:" + this.port;
	}

	/** Gives the settings of a client. The server's jar would switch the client off. */
	String[] client(String... more) {
		return Stream.concat(Stream.of("--spring.application.name=shop", "--spring.cloud.config.enabled=true",
				"--spring.cloud.config.uri=" + uri()), Stream.of(more))
			.toArray(String[]::new);
	}

	@Override
	public void close() throws Exception {
		this.site.close();
	}

	@EnableAutoConfiguration
	@EnableConfigServer
	static class Server {

	}

}
