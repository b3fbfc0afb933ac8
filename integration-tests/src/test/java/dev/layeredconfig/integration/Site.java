package dev.layeredconfig.integration;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import dev.layeredconfig.InvalidConfigException;
import dev.layeredconfig.Problem;
import dev.layeredconfig.integration.shop.ShopApplication;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.context.event.ApplicationEnvironmentPreparedEvent;
import org.springframework.context.ApplicationListener;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.core.Ordered;
import org.springframework.core.env.SystemEnvironmentPropertySource;
import org.springframework.util.FileSystemUtils;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

/**
 * A directory and variables, and the applications that run on them. In text,
 * {@code {dir}} is that directory.
 */
public final class Site implements AfterEachCallback, AutoCloseable {

	/** Only a bound on a hang: nothing is expected to take this long. */
	public static final Duration PATIENCE = Duration.ofMinutes(3);

	public static final String SOPS = """
			layered-config.env-prefix: ACME
			layered-config.sops.age-key-files: classpath:demo-age-key.txt
			layered-config.layers: [ "sops:classpath:secrets.enc.yaml" ]
			""";

	public static final String SOPS_PASSWORD = "demo-pa${ss}w#{0}rd";

	public final Path dir = io(() -> Files.createTempDirectory("site"));

	final Map<String, String> variables = new HashMap<>();

	private final List<AutoCloseable> running = new ArrayList<>();

	public Site env(String name, String value) {
		this.variables.put(name, expand(value));
		return this;
	}

	public Site yaml(String text) {
		return file("application.yml", text);
	}

	public Site file(String name, String text) {
		Path file = this.dir.resolve(name);
		io(() -> Files.createDirectories(file.getParent()));
		io(() -> Files.writeString(file, expand(text)));
		return this;
	}

	public String expand(String text) {
		return text.replace("{dir}", this.dir.toString());
	}

	public String[] arguments(String... more) {
		return Stream
			.concat(Stream.of("--spring.config.location=optional:file:{dir}/", "--spring.main.banner-mode=off",
					"--server.address=127.0.0.1", "--server.port=0", "--server.shutdown=immediate",
					"--management.endpoints.web.exposure.include=*"), Stream.of(more))
			.map(this::expand)
			.toArray(String[]::new);
	}

	public SpringApplicationBuilder builder(Class<?>... sources) {
		return new SpringApplicationBuilder(sources).registerShutdownHook(false)
			.listeners(new Variables(this.variables));
	}

	public ConfigurableApplicationContext start(SpringApplicationBuilder builder, String... more) {
		return closeAfter(builder.run(arguments(more)));
	}

	public ConfigurableApplicationContext startShop(String... more) {
		return start(builder(ShopApplication.class), more);
	}

	public <T extends AutoCloseable> T closeAfter(T resource) {
		this.running.add(0, resource);
		return resource;
	}

	@Override
	public void afterEach(ExtensionContext context) throws Exception {
		close();
	}

	@Override
	public void close() throws Exception {
		for (AutoCloseable resource : this.running) {
			resource.close();
		}
		FileSystemUtils.deleteRecursively(this.dir);
	}

	/** Gives the key and kind of each problem that stops a start. */
	public static List<String> problems(Runnable start) {
		Throwable thrown = catchThrowable(start::run);
		assertThat(thrown).as("the failure of the start").isNotNull();
		if (NestedExceptionUtils.getMostSpecificCause(thrown) instanceof InvalidConfigException invalid) {
			return brief(invalid.problems());
		}
		throw new AssertionError("The start failed without a report", thrown);
	}

	public static List<String> brief(List<Problem> problems) {
		return problems.stream().map((problem) -> problem.key() + " " + problem.kind()).toList();
	}

	/** Gives every file below a directory, with one character for each byte. */
	public static Map<Path, String> contents(Path directory) {
		try (Stream<Path> files = io(() -> Files.walk(directory))) {
			return files.filter(Files::isRegularFile)
				.collect(Collectors.toMap((file) -> file,
						(file) -> io(() -> Files.readString(file, StandardCharsets.ISO_8859_1))));
		}
	}

	public static <T> T io(Callable<T> work) {
		try {
			return work.call();
		}
		catch (Exception ex) {
			throw new IllegalStateException(ex);
		}
	}

	/**
	 * Swaps the variables in, and leaves the choice of the environment's class to Boot.
	 */
	private record Variables(
			Map<String, String> values) implements ApplicationListener<ApplicationEnvironmentPreparedEvent>, Ordered {

		@Override
		public void onApplicationEvent(ApplicationEnvironmentPreparedEvent event) {
			event.getEnvironment()
				.getPropertySources()
				.replace("systemEnvironment",
						new SystemEnvironmentPropertySource("systemEnvironment", new HashMap<>(this.values)));
		}

		@Override
		public int getOrder() {
			return HIGHEST_PRECEDENCE;
		}

	}

}
