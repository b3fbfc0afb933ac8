package example.thirdparties;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.data.redis.autoconfigure.DataRedisAutoConfiguration;
import org.springframework.boot.flyway.autoconfigure.FlywayAutoConfiguration;
import org.springframework.boot.jdbc.autoconfigure.DataSourceAutoConfiguration;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.core.NestedExceptionUtils;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

/**
 * Each start fails before anything connects. The same start without the library is the
 * proof that it would print the secret, and tells which exception to expect.
 */
@ExtendWith(OutputCaptureExtension.class)
class ThirdPartySweepTests {

	private static final String SECRET = "Zq7x-marker-k9";

	@TempDir
	Path dir;

	@ParameterizedTest
	@EnumSource
	void failureKeepsItsTypesAndPrintsNoSecret(Failure failure, CapturedOutput output) throws IOException {
		List<Class<?>> plainTypes = fail(failure, "--layered-config.enabled=false", "--pw=" + SECRET);
		assertThat(output.getOut()).contains(SECRET);
		int plainEnd = output.getAll().length();
		String reference = "--pw=${file@" + Files.writeString(this.dir.resolve("pw"), SECRET) + "}";
		assertThat(fail(failure, reference)).isEqualTo(plainTypes);
		assertThat(output.getAll().substring(plainEnd)).contains("******");
		fail(failure, reference, "--layered-config.mask-logs=true", "--logging.level.root=trace");
		assertThat(output.getAll().substring(plainEnd).lines().filter((line) -> line.contains(SECRET))).isEmpty();
	}

	private static List<Class<?>> fail(Failure failure, String... more) {
		Throwable thrown = catchThrowable(
				() -> new SpringApplicationBuilder(failure.application).web(WebApplicationType.NONE)
					.registerShutdownHook(false)
					.run(Stream.concat(failure.arguments.stream(), Stream.of(more)).toArray(String[]::new))
					.close());
		assertThat(thrown).as("the failure of the start").isNotNull();
		return List.of(thrown.getClass(), NestedExceptionUtils.getMostSpecificCause(thrown).getClass());
	}

	enum Failure {

		REDIS_SCHEME(Redis.class, "--spring.data.redis.url=reds://app:${pw}@127.0.0.1"),

		REDIS_SYNTAX(Redis.class, "--spring.data.redis.url=redis://app:${pw}@127.0.0.1/a b"),

		DRIVER_REFUSES_THE_URL(Database.class, "--spring.datasource.url=jdbc:h3:mem:x;PASSWORD=${pw}",
				"--spring.datasource.driver-class-name=org.h2.Driver"),

		DRIVER_CANNOT_PARSE_THE_URL(Database.class, "--spring.datasource.url=jdbc:h2:mem-${pw};oops"),

		DATABASE_QUOTES_A_STATEMENT(Database.class, "--spring.datasource.url=jdbc:h2:mem:x",
				"--spring.datasource.hikari.connection-init-sql=SET PASWORD '${pw}'");

		private final Class<?> application;

		private final List<String> arguments;

		Failure(Class<?> application, String... arguments) {
			this.application = application;
			this.arguments = List.of(arguments);
		}

	}

	@ImportAutoConfiguration(DataRedisAutoConfiguration.class)
	static class Redis {

	}

	@ImportAutoConfiguration({ DataSourceAutoConfiguration.class, FlywayAutoConfiguration.class })
	static class Database {

	}

}
