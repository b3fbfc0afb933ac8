package dev.layeredconfig.scenario;

import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.cloud.autoconfigure.ConfigurationPropertiesRebinderAutoConfiguration;
import org.springframework.cloud.autoconfigure.RefreshAutoConfiguration;
import org.springframework.cloud.context.encrypt.EncryptorFactory;

/** The parts of Spring Cloud that a test can add to an {@link App}. */
final class SpringCloud {

	/** The argument with which an application decrypts a {@link #cipher} value. */
	static final String ENCRYPT_KEY = "--encrypt.key=key";

	private SpringCloud() {
	}

	/** Gives the text as an encrypted YAML value. */
	static String cipher(String text) {
		return "'{cipher}" + new EncryptorFactory().create("key").encrypt(text) + "'";
	}

	@ImportAutoConfiguration(RefreshAutoConfiguration.class)
	static class Refresh {

	}

	/** A refresh that also binds the JavaBeans again. */
	@ImportAutoConfiguration({ RefreshAutoConfiguration.class, ConfigurationPropertiesRebinderAutoConfiguration.class })
	static class Rebinding {

	}

}
