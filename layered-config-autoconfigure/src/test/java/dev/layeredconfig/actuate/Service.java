package dev.layeredconfig.actuate;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

import dev.layeredconfig.LayeredConfig;
import dev.layeredconfig.spi.SecretStore;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

import org.springframework.boot.Banner;
import org.springframework.boot.SpringApplication;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.env.Environment;
import org.springframework.core.env.StandardEnvironment;
import org.springframework.core.env.SystemEnvironmentPropertySource;

import static org.assertj.core.api.Assertions.assertThat;

/** A real application on a loopback port, with its own directory and variables. */
final class Service implements AutoCloseable {

	private static final HttpClient CLIENT = HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

	final Map<String, Object> variables = new HashMap<>();

	final List<SecretStore> stores = new ArrayList<>();

	private final Path dir;

	private ConfigurableApplicationContext context;

	Service(Path dir) {
		this.dir = dir;
	}

	Service file(String name, String text) {
		try {
			Files.createDirectories(this.dir.resolve(name).getParent());
			Files.writeString(this.dir.resolve(name), text.replace("{dir}", this.dir.toString()));
			return this;
		}
		catch (IOException ex) {
			throw new UncheckedIOException(ex);
		}
	}

	Service start(Class<?> source, String... args) {
		StandardEnvironment environment = new StandardEnvironment();
		environment.getPropertySources()
			.replace("systemEnvironment", new SystemEnvironmentPropertySource("systemEnvironment", this.variables));
		SpringApplication application = new SpringApplication(source);
		application.setEnvironment(environment);
		application.addBootstrapRegistryInitializer((registry) -> registry.register(SecretStore[].class,
				(context) -> this.stores.toArray(SecretStore[]::new)));
		application.setRegisterShutdownHook(false);
		application.setBannerMode(Banner.Mode.OFF);
		application.setDefaultProperties(Map.of("spring.config.location", "optional:file:" + this.dir + "/",
				"server.address", "127.0.0.1", "server.port", "0", "server.shutdown", "immediate",
				"management.endpoints.web.exposure.include", "*"));
		this.context = application.run(args);
		return this;
	}

	<T> T bean(Class<T> type) {
		return this.context.getBean(type);
	}

	LayeredConfig config() {
		return bean(LayeredConfig.class);
	}

	String url(String path) {
		return "http://127.0.0.1:"
				+ bean(Environment.class).resolvePlaceholders(
						"${local.management.port:${local.server.port}}${management.endpoints.web.base-path:/actuator}/")
				+ path;
	}

	Reply get(String path, String... headers) {
		HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(url(path)));
		return send((headers.length > 0) ? request.headers(headers) : request);
	}

	Reply post(String path, Map<String, String> body) {
		return post(path, JsonMapper.shared().writeValueAsString(body));
	}

	Reply post(String path, String json) {
		return send(HttpRequest.newBuilder(URI.create(url(path)))
			.header("Content-Type", "application/json")
			.POST(HttpRequest.BodyPublishers.ofString(json)));
	}

	private static Reply send(HttpRequest.Builder request) {
		HttpResponse<String> response = CLIENT.sendAsync(request.build(), HttpResponse.BodyHandlers.ofString()).join();
		return new Reply(response.statusCode(), response.headers().firstValue("Content-Type").orElse(""),
				response.body());
	}

	@Override
	public void close() {
		if (this.context != null) {
			this.context.close();
		}
	}

	record Reply(int status, String type, String text) {

		JsonNode at(String pointer) {
			return JsonMapper.shared().readTree(this.text).at(pointer);
		}

		String string(String pointer) {
			assertThat(at(pointer).isMissingNode()).as("%s is missing from %s", pointer, this.text).isFalse();
			return at(pointer).isValueNode() ? at(pointer).asString() : at(pointer).toString();
		}

	}

}
