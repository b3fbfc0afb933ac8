package dev.layeredconfig.gcp.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

import dev.layeredconfig.InvalidConfigException;
import dev.layeredconfig.Problem;
import dev.layeredconfig.Problem.Kind;
import org.assertj.core.util.Throwables;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.core.env.Environment;
import org.springframework.core.env.StandardEnvironment;
import org.springframework.core.env.SystemEnvironmentPropertySource;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

/**
 * Starts real applications whose every Google address is a {@link FakeGoogle}.
 */
@ExtendWith(OutputCaptureExtension.class)
abstract class GcpApplication {

	private static final String[] NEVER_PRINTED = { FakeGoogle.MARKER, "aHVudGVyMg", FakeGoogle.TOKEN,
			FakeGoogle.DATA_KEY, "PRIVATE KEY" };

	final Map<String, Object> variables = new HashMap<>();

	final Map<String, Object> settings = new HashMap<>();

	final SpringApplication application = new SpringApplication(Empty.class);

	FakeGoogle google;

	Path keyFile;

	ConfigurableApplicationContext context;

	@BeforeEach
	void startGoogle(@TempDir Path directory) throws IOException {
		this.google = new FakeGoogle();
		this.keyFile = Files.writeString(directory.resolve("key.json"), this.google.serviceAccount("shop"));
		this.variables.put("CLOUDSDK_CONFIG", directory.toString());
		this.settings.putAll(Map.of("layered-config.gcp.endpoint", this.google.url(), "layered-config.gcp.kms-endpoint",
				this.google.url(), "layered-config.gcp.credentials-file", this.keyFile));
	}

	@AfterEach
	void stop(CapturedOutput output) {
		if (this.context != null) {
			this.context.close();
		}
		this.google.close();
		assertThat(output).doesNotContain(NEVER_PRINTED);
	}

	Environment start(String... properties) {
		StandardEnvironment environment = new StandardEnvironment();
		String name = StandardEnvironment.SYSTEM_ENVIRONMENT_PROPERTY_SOURCE_NAME;
		environment.getPropertySources().replace(name, new SystemEnvironmentPropertySource(name, this.variables));
		this.application.setEnvironment(environment);
		this.context = this.application.run(Stream.concat(this.settings.entrySet().stream().map(Object::toString),
				Stream.concat(Stream.of("spring.main.banner-mode=off", "logging.level.dev.layeredconfig=trace"),
						Stream.of(properties)))
			.map((property) -> "--" + property)
			.toArray(String[]::new));
		return this.context.getEnvironment();
	}

	List<Problem> problems(String... properties) {
		Throwable failure = catchThrowable(() -> start(properties));
		assertThat(failure).isNotNull();
		assertThat(Throwables.getStackTrace(failure)).doesNotContain(NEVER_PRINTED);
		Throwable cause = NestedExceptionUtils.getMostSpecificCause(failure);
		assertThat(cause).isInstanceOf(InvalidConfigException.class);
		return ((InvalidConfigException) cause).problems();
	}

	void assertFails(Kind kind, String message, String... properties) {
		assertThat(problems(properties)).singleElement().satisfies((problem) -> {
			assertThat(problem.message()).contains(message);
			assertThat(problem.kind()).isEqualTo(kind);
		});
	}

	@Configuration(proxyBeanMethods = false)
	@EnableAutoConfiguration
	static class Empty {

	}

}
