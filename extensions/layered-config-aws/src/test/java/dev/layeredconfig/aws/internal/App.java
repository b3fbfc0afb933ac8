package dev.layeredconfig.aws.internal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

import dev.layeredconfig.InvalidConfigException;
import dev.layeredconfig.LayeredConfig;
import dev.layeredconfig.Problem;
import org.assertj.core.util.Throwables;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.core.env.Environment;
import org.springframework.core.env.StandardEnvironment;
import org.springframework.core.env.SystemEnvironmentPropertySource;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

/**
 * Starts applications that know of no AWS but the stand-in.
 */
final class App implements AfterEachCallback {

	static final String REGION = "eu-west-1";

	final FakeAws aws = new FakeAws();

	final Map<String, Object> properties = new HashMap<>(
			Map.of("layered-config.aws.endpoint", this.aws.url(), "layered-config.aws.region", REGION,
					"layered-config.aws.access-key-id", "AKIDSETTINGS", "layered-config.aws.secret-access-key",
					"hush-key", "spring.main.banner-mode", "off", "logging.level.dev.layeredconfig", "TRACE"));

	final Map<String, Object> variables = new HashMap<>();

	final SpringApplication application = new SpringApplication(Empty.class);

	private final List<String> systemProperties = new ArrayList<>();

	private ConfigurableApplicationContext context;

	App() {
		system("aws.disableEc2Metadata", "true");
	}

	void system(String name, String value) {
		this.systemProperties.add(name);
		System.setProperty(name, value);
	}

	Environment start(String... settings) {
		for (String setting : settings) {
			this.properties.put(setting.split("=", 2)[0], setting.split("=", 2)[1]);
		}
		StandardEnvironment environment = new StandardEnvironment();
		String name = StandardEnvironment.SYSTEM_ENVIRONMENT_PROPERTY_SOURCE_NAME;
		environment.getPropertySources().replace(name, new SystemEnvironmentPropertySource(name, this.variables));
		this.application.setEnvironment(environment);
		this.application.setDefaultProperties(this.properties);
		this.application.setRegisterShutdownHook(false);
		this.context = this.application.run();
		return this.context.getEnvironment();
	}

	List<Problem> problems(String... settings) {
		Throwable thrown = catchThrowable(() -> start(settings));
		assertThat(thrown).as("the start's failure").isNotNull();
		assertThat(Throwables.getStackTrace(thrown)).doesNotContain("hush");
		return ((InvalidConfigException) NestedExceptionUtils.getMostSpecificCause(thrown)).problems();
	}

	void failsWith(Problem.Kind kind, String words, String... settings) {
		assertThat(problems(settings)).singleElement().satisfies((problem) -> {
			assertThat(problem.message()).contains(words).doesNotContain("hush");
			assertThat(problem.kind()).isEqualTo(kind);
		});
	}

	LayeredConfig config() {
		return this.context.getBean(LayeredConfig.class);
	}

	void stop() {
		if (this.context != null) {
			this.context.close();
		}
	}

	@Override
	public void afterEach(ExtensionContext test) {
		stop();
		this.aws.close();
		this.systemProperties.forEach(System::clearProperty);
	}

	@EnableAutoConfiguration
	static class Empty {

	}

}
