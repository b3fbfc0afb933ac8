package dev.layeredconfig.scenario;

import java.util.Map;

import dev.layeredconfig.Secret;
import dev.layeredconfig.annotation.EnvName;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

import org.springframework.boot.context.properties.ConfigurationProperties;

import static org.assertj.core.api.Assertions.assertThat;

class MaskingExtentTests {

	@RegisterExtension
	final App app = new App();

	private String shown(String key) {
		return this.app.config().explain(key).winner().value();
	}

	@Test
	void secretComponentIsMaskedAlthoughAGetterRevealsIt() {
		this.app.with(RecordWithGetter.class).yaml("app.pin: pin-123456").start();
		assertThat(shown("app.pin")).isEqualTo("******");
	}

	@Test
	void secretConstructorParameterIsMaskedAlthoughAGetterRevealsIt() {
		this.app.with(ClassWithGetter.class).yaml("app.pin: pin-123456").start();
		assertThat(shown("app.pin")).isEqualTo("******");
	}

	@Test
	void variableNamedLikeAPrefixDoesNotMaskTheKeysBelowIt() {
		this.app.with(Mail.class).env("MAIL", "/var/mail/shop");
		this.app.yaml("mail: { host: smtp.example, pin: pin-123456 }").start();
		assertThat(shown("mail.host")).isEqualTo("smtp.example");
	}

	@Test
	void keyBelowTheNameOfASecretsUnsetVariableIsShown() {
		this.app.with(Licensed.class).yaml("app.code: code-123456\nlicense.name: Apache-2").start();
		assertThat(shown("license.name")).isEqualTo("Apache-2");
	}

	@Test
	void valueBelowTheNameOfAStoresVariableIsNotMaskedInOtherKeys() {
		this.app.yaml("layered-config.timeout: 20s\nvault.token.ttl: 100000\nbatch-size: 1000000").start();
		assertThat(shown("batch-size")).isEqualTo("1000000");
	}

	@Test
	void deeperKeyNamedLikeASecretComponentIsShown() {
		this.app.with(Clients.class).yaml("app.clients.a: { id: id-123456, claims.id: subject }").start();
		assertThat(shown("app.clients.a.claims.id")).isEqualTo("subject");
	}

	@ConfigurationProperties("app")
	record RecordWithGetter(Secret pin) {

		public String getPin() {
			return this.pin.reveal();
		}

	}

	@ConfigurationProperties("app")
	static class ClassWithGetter {

		private final Secret pin;

		ClassWithGetter(Secret pin) {
			this.pin = pin;
		}

		public String getPin() {
			return this.pin.reveal();
		}

	}

	@ConfigurationProperties("mail")
	record Mail(String host, Secret pin) {
	}

	@ConfigurationProperties("app")
	record Licensed(@EnvName("LICENSE") Secret code) {
	}

	@ConfigurationProperties("app")
	record Clients(Map<String, Client> clients) {
	}

	record Client(Secret id, Map<String, String> claims) {
	}

}
