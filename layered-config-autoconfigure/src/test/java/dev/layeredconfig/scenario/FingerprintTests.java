package dev.layeredconfig.scenario;

import dev.layeredconfig.Secret;
import dev.layeredconfig.internal.application.ApplicationConfig;
import dev.layeredconfig.spi.SecretResult;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

import static org.assertj.core.api.Assertions.assertThat;

class FingerprintTests {

	@RegisterExtension
	final App app = new App();

	private String of(String yaml, String... args) {
		return this.app.yaml(yaml).start(args).bean(ApplicationConfig.class).fingerprint();
	}

	private void store(String value, String version) {
		this.app.store.secrets.put("s", () -> new SecretResult.Found(Secret.of(value), version));
	}

	@Test
	void followsValuesAndNotSpellingsOrTheProcess() {
		String first = of("a.max-size: 1\nid: ${random.uuid}");
		this.app.env("HOSTNAME", "other");
		assertThat(of("id: ${random.uuid}\na: { maxSize: 1 }", "--instance=2")).isEqualTo(first);
		assertThat(of("a.max-size: 2")).isNotEqualTo(first);
	}

	@Test
	void secretsEnterByVersionAlone() {
		store("one", "v1");
		String first = of("a: ${mem@s}\npassword: x");
		store("guess", "v1");
		assertThat(of("a: ${mem@s}\npassword: y")).isEqualTo(first);
		store("one", "v2");
		assertThat(of("a: ${mem@s}\npassword: x")).isNotEqualTo(first);
	}

	@Test
	void secretsEnterByValueUnderAKey() {
		String yaml = "layered-config.fingerprint.key: ${mem@s}\npassword: ";
		store("key", null);
		String first = of(yaml + "x");
		assertThat(of(yaml + "x")).isEqualTo(first);
		assertThat(of(yaml + "y")).isNotEqualTo(first);
		store("other key", null);
		assertThat(of(yaml + "x")).isNotEqualTo(first);
	}

	@Test
	void isStableForMapKeysThatDifferOnlyInPunctuation() {
		this.app.file("application.properties", "app.m[/api/*]=a\napp.m[/api/**]=b").start();
		assertThat(this.app.bean(ApplicationConfig.class).fingerprint()).isEqualTo("31a53fb60128da409b99b8f93ba1fe17");
	}

}
