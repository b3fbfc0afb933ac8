package example.rotation;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Stream;

import javax.sql.DataSource;

import dev.layeredconfig.LayeredConfig;
import dev.layeredconfig.Reload;
import io.micrometer.core.instrument.MeterRegistry;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

import org.springframework.boot.Banner;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.boot.health.contributor.Status;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Configuration;
import org.springframework.jdbc.core.JdbcTemplate;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * A real application with a directory of its own, which is {@code {dir}} in its
 * properties. Each test fails if a secret was logged.
 */
@ExtendWith(OutputCaptureExtension.class)
abstract class Scenario {

	/** Every password and token begins with this. */
	static final String SECRET_MARK = "hush-";

	@TempDir
	Path dir;

	ConfigurableApplicationContext context;

	WebApplicationType web = WebApplicationType.NONE;

	@AfterEach
	void stopAndSearchTheLog(CapturedOutput output) {
		stop();
		assertThat(output.getAll()).doesNotContain(SECRET_MARK, "PRIVATE KEY");
	}

	void stop() {
		if (this.context != null) {
			this.context.close();
		}
	}

	void write(String name, String text) {
		io(() -> Files.writeString(this.dir.resolve(name), text.replace("{dir}", this.dir.toString())));
	}

	void configure(String... lines) {
		write("application.properties", String.join("\n", lines));
	}

	/** Gives the lines that read the login below a prefix from a secret file. */
	static String loginAt(String prefix) {
		return """
				%s.username=${file@{dir}/%1$s.json#username}
				%1$s.password=${file@{dir}/%1$s.json#password}
				""".formatted(prefix);
	}

	void store(String prefix, Postgres.User user) {
		write(prefix + ".json", "{\"username\": \"%s\", \"password\": \"%s\"}".formatted(user.name(), user.password()));
	}

	void start(Class<?>... configurations) {
		SpringApplication application = new SpringApplication(
				Stream.concat(Stream.of(configurations), Stream.of(Application.class)).toArray(Class<?>[]::new));
		application.setWebApplicationType(this.web);
		application.setBannerMode(Banner.Mode.OFF);
		application.setRegisterShutdownHook(false);
		this.context = application.run("--spring.config.location=file:" + this.dir + "/");
	}

	Reload reload() {
		return this.context.getBean(LayeredConfig.class).reload();
	}

	/** Reloads, and expects that the whole change has reached its clients. */
	Reload reloadFully() {
		Reload reload = reload();
		assertThat(reload.problems()).isEmpty();
		assertThat(reload.followerFailures()).isEmpty();
		assertThat(reload.needsRestart()).isEmpty();
		return reload;
	}

	DataSource dataSource() {
		return this.context.getBean(DataSource.class);
	}

	static String userOf(DataSource source) {
		return new JdbcTemplate(source).queryForObject("select current_user", String.class);
	}

	Map<String, Object> health() {
		Health health = this.context.getBean("layeredConfigHealthIndicator", HealthIndicator.class).health();
		assertThat(health.getStatus()).isEqualTo(Status.UP);
		assertThat(health.toString()).doesNotContain(SECRET_MARK);
		return health.getDetails();
	}

	double gauge(String name) {
		return this.context.getBean(MeterRegistry.class).get("layered.config." + name).gauge().value();
	}

	static ConditionFactory eventually() {
		return Awaitility.await().atMost(Duration.ofSeconds(90)).pollInterval(Duration.ofMillis(50)).pollInSameThread();
	}

	static <T> T io(Callable<T> work) {
		try {
			return work.call();
		}
		catch (Exception ex) {
			throw new IllegalStateException(ex);
		}
	}

	@Configuration(proxyBeanMethods = false)
	@EnableAutoConfiguration
	static class Application {

	}

}
