package dev.layeredconfig.scenario;

import java.util.HashMap;
import java.util.Map;

import dev.layeredconfig.Explanation;
import dev.layeredconfig.LayeredConfig;
import dev.layeredconfig.Plan;
import dev.layeredconfig.Reload;
import dev.layeredconfig.Secret;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.json.JsonMapper;

import org.springframework.boot.actuate.env.EnvironmentEndpoint;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.annotation.Bean;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * A value from a plain file is masked because it binds to {@link Secret}, whatever kind
 * of type holds it. No key here is named like a credential.
 */
@ExtendWith(OutputCaptureExtension.class)
class SecretByTypeTests {

	private static final String MARKER = "Zq7xMARKERk9";

	@RegisterExtension
	final App app = new App().with(Everything.class, Mail.class, Gateway.class);

	private LayeredConfig start(String yaml) {
		return this.app.yaml(yaml + "\nplain: visible")
			.start("--management.endpoints.web.exposure.include=env", "--management.endpoint.env.show-values=always")
			.config();
	}

	private void assertMaskedInExplanation(String key) {
		Explanation explanation = this.app.config().explain(key);
		assertThat(explanation.toString()).doesNotContain(MARKER);
		assertThat(explanation.secret()).isTrue();
	}

	private void assertMaskedInEnvEndpoint() {
		assertThat(JsonMapper.shared().writeValueAsString(this.app.bean(EnvironmentEndpoint.class).environment(null)))
			.contains("visible")
			.satisfies((json) -> assertThat(json.contains(MARKER)).as("whether the secret is shown").isFalse());
	}

	@ParameterizedTest
	@ValueSource(strings = { "mail.word", "mail.relay.word", "mail.words.east", "gateway.word", "pool.word" })
	void secretOfAClassIsMaskedInExplanations(String key) {
		start(key + ": " + MARKER + "\nurl: x/${" + key + "}");
		assertMaskedInExplanation(key);
		assertMaskedInExplanation("url");
	}

	@ParameterizedTest
	@ValueSource(strings = { "mail.word", "gateway.word" })
	void secretOfAClassIsMaskedInTheEnvEndpoint(String key) {
		start(key + ": " + MARKER);
		assertMaskedInEnvEndpoint();
	}

	@ParameterizedTest
	@ValueSource(strings = { "mail.word", "gateway.word" })
	void secretOfAClassIsMaskedInPlansAndLogs(String key, CapturedOutput output) {
		LayeredConfig config = start(key + ": old-" + MARKER);
		Plan plan = config.plan(Map.of(key, "new-" + MARKER));
		assertThat(config.apply(plan).changedKeys()).containsExactly(key);
		assertThat(output.getAll().lines()).noneMatch((line) -> line.contains(MARKER));
		assertThat(plan.changes().toString()).doesNotContain(MARKER);
	}

	@Test
	void secretOfAJavaBeanThatAReloadBringsIsMasked() {
		start("");
		assertThat(this.app.yaml("plain: visible\nmail.word: " + MARKER).config().reload().problems()).isEmpty();
		assertMaskedInExplanation("mail.word");
		assertMaskedInEnvEndpoint();
	}

	@Test
	void rejectedReloadDoesNotPrintTheSecretOfAJavaBean(CapturedOutput output) {
		start("");
		Reload reload = this.app.yaml("mail.port: ${mail.word}\nmail.word: " + MARKER).config().reload();
		assertThat(App.brief(reload.problems())).containsExactly("mail.port INVALID");
		assertThat(reload.problems().toString()).doesNotContain(MARKER);
		assertThat(output.getAll().lines()).noneMatch((line) -> line.contains(MARKER));
	}

	@Test
	void jsonThatHoldsASecretIsMaskedOnceItsTypeIsFirstRead() {
		LayeredConfig config = start("late.login: '{\"user\": \"ann\", \"word\": \"" + MARKER + "\"}'");
		assertThat(config.get(Late.class).login().word().reveal()).isEqualTo(MARKER);
		assertMaskedInExplanation("late.login");
		assertMaskedInEnvEndpoint();
		config.reload();
		assertMaskedInExplanation("late.login");
	}

	@Test
	void jsonThatHoldsASecretStaysMaskedWhenAnotherTypeIsFirstRead() {
		this.app.with(Late.class);
		LayeredConfig config = start("late.login: '{\"user\": \"ann\", \"word\": \"" + MARKER + "\"}'");
		assertMaskedInExplanation("late.login");
		assertThat(config.get(Unrelated.class).size()).isEqualTo(1);
		assertMaskedInExplanation("late.login");
		assertMaskedInEnvEndpoint();
	}

	@Test
	void plainSecretIsMaskedOnceItsTypeIsFirstRead() {
		LayeredConfig config = start("late.login: { user: ann, word: " + MARKER + " }");
		assertThat(config.get(Late.class).login().word().reveal()).isEqualTo(MARKER);
		assertMaskedInExplanation("late.login.word");
		assertMaskedInEnvEndpoint();
	}

	@ConfigurationProperties("late")
	record Late(Login login) {
	}

	record Login(String user, Secret word) {
	}

	@ConfigurationProperties("unrelated")
	record Unrelated(@DefaultValue("1") int size) {
	}

	@ConfigurationProperties("mail")
	public static class Mail {

		private final Account relay = new Account("relay");

		private final Map<String, Secret> words = new HashMap<>();

		public void setWord(Secret word) {
		}

		public void setPort(int port) {
		}

		public Account getRelay() {
			return this.relay;
		}

		public Map<String, Secret> getWords() {
			return this.words;
		}

	}

	@ConfigurationProperties("gateway")
	static class Gateway {

		final Secret word;

		Gateway(Secret word) {
			this.word = word;
		}

	}

	public static class Account {

		final String name;

		Account(String name) {
			this.name = name;
		}

		public void setWord(Secret word) {
		}

	}

	@EnableAutoConfiguration
	static class Everything {

		@Bean
		@ConfigurationProperties("pool")
		Account pool() {
			return new Account("pool");
		}

	}

}
