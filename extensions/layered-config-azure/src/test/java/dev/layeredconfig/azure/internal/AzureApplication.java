package dev.layeredconfig.azure.internal;

import java.io.IOException;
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
 * Starts real applications whose every Azure address is a {@link FakeAzure}.
 */
@ExtendWith(OutputCaptureExtension.class)
abstract class AzureApplication {

	private static final List<String> SECRETS = List.of("hunter2", "client-password", FakeAzure.TOKEN,
			FakeAzure.DATA_KEY);

	final Map<String, Object> variables = new HashMap<>();

	final SpringApplication application = new SpringApplication(Empty.class);

	FakeAzure azure;

	ConfigurableApplicationContext context;

	@BeforeEach
	void startAzure() throws IOException {
		this.azure = new FakeAzure();
		// The first keeps the chain from probing for a managed identity.
		this.variables.putAll(Map.of("AZURE_TOKEN_CREDENTIALS", "EnvironmentCredential", "AZURE_AUTHORITY_HOST",
				this.azure.url(), "AZURE_TENANT_ID", "tenant", "AZURE_CLIENT_ID", "client", "AZURE_CLIENT_SECRET",
				"client-password", "LAYEREDCONFIG_AZURE_ENDPOINT", this.azure.url()));
	}

	@AfterEach
	void stop(CapturedOutput output) {
		if (this.context != null) {
			this.context.close();
		}
		this.azure.close();
		assertThat(output).doesNotContain(SECRETS);
	}

	Environment start(String... properties) {
		StandardEnvironment environment = new StandardEnvironment();
		String name = StandardEnvironment.SYSTEM_ENVIRONMENT_PROPERTY_SOURCE_NAME;
		environment.getPropertySources().replace(name, new SystemEnvironmentPropertySource(name, this.variables));
		this.application.setEnvironment(environment);
		this.application
			.setDefaultProperties(Map.of("spring.main.banner-mode", "off", "logging.level.dev.layeredconfig", "trace"));
		this.context = this.application.run(Stream.of(properties).map("--"::concat).toArray(String[]::new));
		return this.context.getEnvironment();
	}

	List<Problem> problems(String... properties) {
		Throwable failure = catchThrowable(() -> start(properties));
		assertThat(failure).isNotNull()
			.satisfies((thrown) -> assertThat(NestedExceptionUtils.getMostSpecificCause(thrown))
				.isInstanceOf(InvalidConfigException.class));
		assertThat(Throwables.getStackTrace(failure)).doesNotContain(SECRETS);
		return ((InvalidConfigException) NestedExceptionUtils.getMostSpecificCause(failure)).problems();
	}

	void assertFails(Kind kind, String message, String... properties) {
		List<Problem> problems = problems(properties);
		assertThat(problems).singleElement().extracting(Problem::message).asString().contains(message);
		assertThat(problems.get(0).kind()).isEqualTo(kind);
	}

	static List<String> clientThreads() {
		return Thread.getAllStackTraces()
			.keySet()
			.stream()
			.map(Thread::getName)
			.filter((name) -> name.startsWith("layered-config-azure-"))
			.toList();
	}

	@Configuration(proxyBeanMethods = false)
	@EnableAutoConfiguration
	static class Empty {

	}

}
