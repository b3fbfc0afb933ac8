package dev.layeredconfig.scenario;

import java.util.List;
import java.util.Map;

import com.networknt.schema.InputFormat;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import dev.layeredconfig.Secret;
import dev.layeredconfig.annotation.Strict;
import jakarta.validation.constraints.Min;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.validation.annotation.Validated;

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
	@ValueSource(strings = { "spring.config.import: file:{dir}/ACTIVE/db.yml", "info.password: ${mem@ACTIVE/db}" })
	void profileThatChoosesAFileOrASecretThroughAPlaceholderIsKnown(String yaml) {
		this.app.store.put("qa7/db", "hunter22");
		this.app.file("qa7/db.yml", "info.db: qa").yaml(yaml.replace("ACTIVE", App.ACTIVE_PROFILES));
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
	@ValueSource(strings = { "pool: { retry: { attempts: 3 } }", "pool: { size: 0 }",
			"{ pool.size: 0, grouped: { size: 0, inner: { size: 0 } } }" })
	void schemaAcceptsAFileWithWhichTheApplicationStarts(String yaml) {
		Pool pool = this.app.with(Pool.class, Grouped.class).yaml(yaml).start().bean(Pool.class);
		assertThat(pool.size == 0 || ((FixedRetry) pool.retry).attempts == 3).isTrue();
		assertThat(SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12)
			.getSchema(Printed.by(this.app, "command=json-schema").json())
			.validate(yaml, InputFormat.YAML)).isEmpty();
	}

	@ParameterizedTest
	@ValueSource(strings = { "check", "explain", "diff" })
	void noCommandPrintsASecretThatHasBecomeAKey(String command) {
		this.app.with(Login.class, Labels.class)
			.file("application-prod.yml", "{ login: { password:hunter22 }, labels.all: { pin:hunter44 } }")
			.file("application-prod.properties", """
					tls.pem=-----BEGIN PRIVATE KEY-----
					MIIEvQIBADANBgkqhkiG9w0BAQEFAASCBKcwggSjAgEAAoIBAQC7hunterUs8cKj
					Zhunter9==
					-----END PRIVATE KEY-----
					""");
		Printed printed = Printed.by(this.app, "command=" + command,
				command.equals("diff") ? "against=staging" : "format=text", "--spring.profiles.active=prod",
				"--server.ssl.key-password:hunter33");
		assertThat(printed.out() + printed.err()).contains("login.password:******").doesNotContain("hunter");
	}

	@Test
	void strictTypeTakesAPathAsTheDefaultOfCredentials() {
		this.app.with(Login.class).yaml("login.password: ${file:conf/creds.json}");
		assertThat(this.app.start().bean(Login.class).password()).isEqualTo("conf/creds.json");
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', textBlock = """
			SERVER_PORT: 1                                     | did you mean server.port?
			SERVER_SERVLET_CONTEXT_PATH: /a                    | did you mean server.servlet.context-path?
			server.addr: a                                     | did you mean server.address?
			server.ssl: { key-password:hunter22 }              | with the space
			layered-config.check-keys: loud                    | must be one of
			{ pw: hunter 2, spring.profiles.active: "${pw}" }  | a profile's name must
			login.password: ${UNSET:${file:/run/secrets/pw}}   | 1 configuration problem
			{ layered-config.timeout: 9s, info.a: "${valut@x}" } | 1 configuration problem
			""")
	void checkNamesTheSlip(String yaml, String words) {
		this.app.with(Login.class).yaml(yaml);
		assertThat(Printed.by(this.app, "command=check").out()).contains(words).doesNotContain("hunter");
	}

	@Test
	void plainVariableWithAnotherFirstWordIsNoSlip() {
		this.app.with(Till.class).env("TILE_PIN", "1").env("SERVERS_PORT", "1");
		assertThat(Printed.by(this.app, "command=check").out()).isEqualTo("The configuration is valid.\n");
	}

	@Test
	void schemaTakesABuildsPlaceholderInsideAValueAndKeepsEnforcedBounds() {
		Schema schema = SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12)
			.getSchema(Printed.by(this.app.with(Grouped.class), "command=json-schema").json());
		assertThat(schema.validate("layered-config: { timeout: '@seconds@s' }", InputFormat.YAML)).isEmpty();
		assertThat(schema.validate("grouped: { least: 0 }", InputFormat.YAML)).isNotEmpty();
	}

	@ConfigurationProperties("labels")
	record Labels(Map<String, String> all) {
	}

	@Validated
	@ConfigurationProperties("grouped")
	record Grouped(@Min(value = 1, groups = Retry.class) int size, @DefaultValue("1") @Min(1) int least, Inner inner) {
	}

	record Inner(@Min(1) int size) {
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
