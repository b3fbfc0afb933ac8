package dev.layeredconfig.scenario;

import java.util.List;
import java.util.Map;

import dev.layeredconfig.Explanation;
import dev.layeredconfig.annotation.Strict;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

import static org.assertj.core.api.Assertions.assertThat;

class VariableTests {

	@RegisterExtension
	final App app = new App().with(Sample.class);

	@BeforeEach
	void prefix() {
		this.app.env("LAYERED_CONFIG_ENV_PREFIX", "ACME");
	}

	private Sample start(String... args) {
		return this.app.start(args).bean(Sample.class);
	}

	@ParameterizedTest
	@ValueSource(strings = { "ACME_APP_MAX_SIZE", "ACME_APP_MAXSIZE", "ACME__APP__MAX_SIZE" })
	void everySpellingSetsTheKey(String name) {
		this.app.env(name, "3");
		assertThat(start().maxSize()).isEqualTo(3);
		assertThat(this.app.get("app.max-size")).isEqualTo("3");
		assertThat(this.app.config().explain("app.max-size").winner())
			.isEqualTo(new Explanation.Candidate("env:ACME", name, "3"));
	}

	@Test
	void twoSpellingsThatDisagreeConflict() {
		this.app.env("ACME_APP_MAXSIZE", "1").env("ACME_APP_MAX_SIZE", "2");
		assertThat(this.app.problems()).containsExactly("app.max-size CONFLICT");
	}

	@Test
	void variableOverridesAnExistingMapEntry() {
		this.app.yaml("app.db.read-only.url: old")
			.env("ACME_APP_DB_READ_ONLY_URL", "new")
			.env("ACME__APP__DB__EU_WEST__URL", "eu");
		assertThat(start().db()).isEqualTo(Map.of("read-only", new Db("new"), "eu-west", new Db("eu")));
	}

	@Test
	void listComesWholeFromOneSource() {
		this.app.yaml("app.hosts: [a, b]").env("ACME_APP_HOSTS_1", "c");
		assertThat(this.app.report()).contains("1 configuration problem", "ACME_APP_HOSTS_1", "application.yml:1",
				"A list comes whole from one source");
		this.app.variables.remove("ACME_APP_HOSTS_1");
		this.app.env("ACME_APP_HOSTS", "c");
		assertThat(start().hosts()).containsExactly("c");
	}

	@Test
	void serviceLinksAreSkippedUnderThePrefixAndNamedElsewhere() {
		this.app.env("ACME_APP_PORT", "tcp://10.0.0.1:80")
			.env("ACME_APP_PORT_80_TCP_PORT", "80")
			.env("ACME_APP_SERVICE_HOST", "10.0.0.1");
		assertThat(start().port()).isEqualTo(1);
		this.app.env("APP_PORT", "tcp://10.0.0.1:80");
		assertThat(this.app.report()).contains("app.port", "service link");
	}

	@Test
	void fileVariablesReadSecretsAndSpareRealKeys() {
		this.app.file("name", "from-file\r\n")
			.env("ACME_APP_NAME_FILE", "{dir}/name")
			.env("ACME_APP_LOG_FILE", "/var/app.log");
		Sample sample = start("--layered-config.env-files=true");
		assertThat(sample.name()).isEqualTo("from-file");
		assertThat(sample.logFile()).isEqualTo("/var/app.log");
		assertThat(this.app.config().explain("app.name").secret()).isTrue();
		this.app.env("ACME_APP_NAME", "direct");
		assertThat(this.app.problems("--layered-config.env-files=true")).containsExactly("app.name CONFLICT");
	}

	@Test
	void dotenvNamesMapAndStayReadable() {
		this.app
			.file(".env",
					"\uFEFFexport ACME_APP_MAX_SIZE=4\r\nPEM=\"a\r\nb\r\nc\"\r\nB=\"a#b\" # note\r\nAPP_NAME=${B}\r\n")
			.yaml("layered-config.layers: dotenv:{dir}/.env\nx: ${APP_MAX_SIZE}-${ACME_APP_MAX_SIZE}");
		assertThat(start().name()).isEqualTo("a#b");
		assertThat(this.app.get("x")).isEqualTo("4-4");
		assertThat(this.app.config().explain("app.name").winner().origin()).isEqualTo(".env:6");
	}

	@Test
	void typedSuffixesCheckAndDecode() {
		this.app.yaml("layered-config.layers: env:JE?typed=true")
			.env("JE__APP__MAX_SIZE__I", "7")
			.env("je__app__name__b64", "aGk=")
			.env("JE__APP__DB__J", "{\"one\":{\"url\":\"u\"}}");
		assertThat(start()).extracting(Sample::maxSize, Sample::name, Sample::db)
			.containsExactly(7, "hi", Map.of("one", new Db("u")));
		this.app.env("JE__APP__PORT__I", "x").env("JE__APP__HOSTS__T", "{a}");
		assertThat(this.app.report()).contains("JE__APP__PORT__I must be a whole number", "Erlang");
	}

	@Test
	void prefixedVariableReachesAJavaBean() {
		this.app.with(Pool.class).env("ACME_POOL_IDLE_LIMITS_MAX_WAIT", "9").start();
		assertThat(this.app.bean(Pool.class).getIdleLimits().maxWait).isEqualTo(9);
	}

	@Test
	void secretFilesDropOneLineEndAndKeepBytes() {
		byte[] binary = { 0, -1, -2, 10 };
		this.app.file("s/app/name", "pw\n")
			.file("s/APP_LOG_FILE", "pw\r\n")
			.file("s/app.blob", binary)
			.yaml("layered-config.layers: dir:{dir}/s");
		assertThat(start()).extracting(Sample::name, Sample::logFile, Sample::blob).containsExactly("pw", "pw", binary);
		this.app.file("s/app/name", binary);
		assertThat(this.app.report()).contains("app.name: is binary");
	}

	@Strict
	@ConfigurationProperties("app")
	record Sample(@DefaultValue("1") int maxSize, @DefaultValue("1") int port, @Nullable String name,
			@Nullable String logFile, Map<String, Db> db, List<String> hosts, byte @Nullable [] blob) {
	}

	record Db(String url) {
	}

	@ConfigurationProperties("pool")
	public static class Pool {

		private final IdleLimits idleLimits = new IdleLimits();

		public IdleLimits getIdleLimits() {
			return this.idleLimits;
		}

	}

	public static class IdleLimits {

		int maxWait;

		public void setMaxWait(int maxWait) {
			this.maxWait = maxWait;
		}

	}

}
