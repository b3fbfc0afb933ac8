package dev.layeredconfig.scenario;

import java.util.List;

import com.networknt.schema.InputFormat;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import dev.layeredconfig.Secret;
import dev.layeredconfig.annotation.Strict;
import jakarta.validation.constraints.Min;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

import static org.assertj.core.api.Assertions.assertThat;

/** The checks and commands accept what works, and print no secret. */
class CheckAccuracyTests {

	@RegisterExtension
	final App app = new App();

	private Printed diff() {
		return Printed.by(this.app, "command=diff", "against=staging", "--spring.profiles.active=prod");
	}

	@Test
	void warningHidesAPasswordThatAMissingSpaceHasMadePartOfTheKey() {
		this.app.yaml("server.ssl: { key-store-password:hunter22 }");
		assertThat(Printed.by(this.app, "command=check", "--server.ssl.key-password:hunter33").out())
			.doesNotContain("hunter22", "hunter33");
	}

	@Test
	void strictTypeTakesAValueWhoseMistakenFallbackIsNotUsed() {
		this.app.with(Login.class)
			.env("DB_PASSWORD", "hunter22")
			.yaml("login.password: ${DB_PASSWORD:${file:/run/secrets/pw}}");
		assertThat(this.app.start().bean(Login.class).password()).isEqualTo("hunter22");
	}

	@Test
	void strictTypeTakesAStageWithADefaultInsideALongerValue() {
		this.app.with(Login.class).yaml("login.token-url: https://${env:DEV}.example.com/token");
		assertThat(this.app.start().bean(Login.class).tokenUrl()).isEqualTo("https://DEV.example.com/token");
	}

	@ParameterizedTest
	@ValueSource(strings = { "spring.config.import: file:{dir}/${spring.profiles.active}/db.yml",
			"info.password: ${mem@${spring.profiles.active}/db}" })
	void profileThatChoosesAFileOrASecretThroughAPlaceholderIsKnown(String yaml) {
		this.app.store.put("qa7/db", "hunter22");
		this.app.file("qa7/db.yml", "info.db: qa").yaml(yaml);
		assertThat(Printed.by(this.app, "command=check", "--spring.profiles.active=qa7").out())
			.isEqualTo("The configuration is valid.\n");
	}

	@Test
	void keyThatALoggingFileReadsIsKnownWhenTheFileIsNamedByAPlainPath() {
		this.app.file("log.xml", "<configuration><springProperty name='rack' source='server.rack'/></configuration>")
			.yaml("""
					logging.config: {dir}/log.xml
					server.rack: a
					""");
		assertThat(Printed.by(this.app, "command=check").out()).isEqualTo("The configuration is valid.\n");
	}

	@Test
	void problemOfAKeyWithNoEffectNamesItsOriginOnce() {
		this.app.yaml("""
				layered-config.check-keys: fail
				server.prot: 1
				""");
		assertThat(this.app.report()).containsOnlyOnce("application.yml:2");
	}

	@Test
	void secretThatEqualsTheOtherSidesDefaultIsNoDifference() {
		this.app.with(Till.class).file("application-prod.yml", "till.pin: default-pin");
		assertThat(diff().out()).startsWith("No key differs");
	}

	@Test
	void listIsNoDifferenceFromTheSameListWrittenWithCommas() {
		this.app.with(Till.class)
			.file("application-prod.yml", "till.tags: [ a, b ]")
			.file("application-staging.yml", "till.tags: a,b");
		assertThat(diff().out()).startsWith("No key differs");
	}

	@ParameterizedTest
	@ValueSource(strings = { "pool: { retry: { attempts: 3 } }", "pool: { size: 0 }" })
	void schemaAcceptsAFileWithWhichTheApplicationStarts(String yaml) {
		Pool pool = this.app.with(Pool.class).yaml(yaml).start().bean(Pool.class);
		assertThat(pool.size == 0 || ((FixedRetry) pool.retry).attempts == 3).isTrue();
		assertThat(SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12)
			.getSchema(Printed.by(this.app, "command=json-schema").json())
			.validate(yaml, InputFormat.YAML)).isEmpty();
	}

	@Strict
	@ConfigurationProperties("login")
	record Login(@DefaultValue("none") String password, @DefaultValue("none") String tokenUrl) {
	}

	@ConfigurationProperties("till")
	record Till(@DefaultValue("default-pin") Secret pin, List<String> tags) {
	}

	/** Without {@code @Validated}, nothing enforces its constraint. */
	@ConfigurationProperties("pool")
	static class Pool {

		@Min(1)
		private int size = 1;

		private Retry retry = new FixedRetry();

		public int getSize() {
			return this.size;
		}

		public void setSize(int size) {
			this.size = size;
		}

		public Retry getRetry() {
			return this.retry;
		}

		public void setRetry(Retry retry) {
			this.retry = retry;
		}

	}

	interface Retry {

	}

	static class FixedRetry implements Retry {

		private int attempts;

		public int getAttempts() {
			return this.attempts;
		}

		public void setAttempts(int attempts) {
			this.attempts = attempts;
		}

	}

}
