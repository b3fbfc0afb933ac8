package dev.layeredconfig.pgp.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;

import static org.assertj.core.api.Assertions.assertThat;

class ApplicationTests {

	@Test
	void startsOnALockedPgpKeyWhosePassphraseIsInAFile(@TempDir Path root) throws IOException {
		Path passphrase = Files.writeString(root.resolve("passphrase"), "throw-away 67345288\n");
		try (ConfigurableApplicationContext context = new SpringApplicationBuilder(Empty.class).run(
				"--layered-config.layers=sops:classpath:sops/pgp-cv25519.env",
				"--layered-config.sops.pgp-key-files=classpath:keys/pgp-cv25519-locked.gpg",
				"--layered-config.sops.passphrases[0]=${file@" + passphrase + "}")) {
			assertThat(context.getEnvironment().getProperty("api.token")).isEqualTo("tok-cv-9034");
		}
	}

	@EnableAutoConfiguration
	static class Empty {

	}

}
