package dev.layeredconfig.scenario;

import java.util.Map;
import java.util.Set;

import dev.layeredconfig.Plan;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.context.annotation.Scope;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

/** A change that has not reached its reader is listed for as long as that is so. */
class NeedsRestartTests {

	private static final String YAML = "{ server.port: %d, greeting: '${word}', word: %s, mail.port: %d, other: %d }";

	@RegisterExtension
	final App app = new App().with(Greeter.class, Mail.class);

	private Set<String> reloadWith(int port, String word, int mailPort, int other) {
		return this.app.yaml(YAML.formatted(port, word, mailPort, other)).config().reload().needsRestart();
	}

	@Test
	void bootsKeysAndInjectedValuesAreListedUntilTheyAreBack() {
		this.app.with(SpringCloud.Rebinding.class).yaml(YAML.formatted(1, "hello", 1, 1)).start();
		assertThat(reloadWith(2, "hi", 2, 2)).containsExactly("greeting", "server.port", "word");
		assertThat(reloadWith(3, "hello", 2, 3)).containsExactly("server.port");
		assertThat(reloadWith(1, "hello", 2, 3)).isEmpty();
	}

	@Test
	void javaBeanIsListedWhereNothingRebindsIt() {
		this.app.yaml(YAML.formatted(1, "hello", 1, 1)).start();
		assertThat(reloadWith(1, "hello", 2, 1)).containsExactly("mail.port");
	}

	@Test
	void valueOfAPrototypeIsNotListed() {
		this.app.with(Fresh.class).yaml(YAML.formatted(1, "hello", 1, 1)).start().bean(Fresh.class);
		assertThat(reloadWith(1, "hello", 1, 2)).isEmpty();
	}

	@Test
	void planSaysWhichOfItsChangesNeedARestart() {
		Plan plan = this.app.yaml(YAML.formatted(1, "hello", 1, 1))
			.start()
			.config()
			.plan(Map.of("server.port", 2, "other", 2));
		assertThat(plan.changes()).extracting(Plan.Change::key, Plan.Change::needsRestart)
			.containsExactly(tuple("other", false), tuple("server.port", true));
		assertThat(this.app.config().apply(plan).needsRestart()).containsExactly("server.port");
	}

	record Greeter(@Value("${greeting}") String greeting) {
	}

	@Scope("prototype")
	record Fresh(@Value("${other}") int other) {
	}

	@ConfigurationProperties("mail")
	static class Mail {

		int port;

		void setPort(int port) {
			this.port = port;
		}

	}

}
