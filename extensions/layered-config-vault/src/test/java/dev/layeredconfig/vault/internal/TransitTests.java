package dev.layeredconfig.vault.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

import org.junit.jupiter.api.Test;

import org.springframework.core.env.Environment;

import static org.assertj.core.api.Assertions.assertThat;

class TransitTests extends VaultScenario {

	private String layer(String address) throws IOException {
		String text = Files.readString(Path.of("src/test/resources/secrets.enc.yaml")).replace("@ADDRESS@", address);
		return "layered-config.layers=sops:" + Files.writeString(this.home.resolve("secrets.enc.yaml"), text);
	}

	@Test
	void configuredServerOpensTheFile() throws IOException {
		assertThat(start(layer(this.vault.url() + "/")).getProperty("service.token")).isEqualTo("tok-764d980ce87f");
		assertThat(this.vault.paths).containsExactly("transit/decrypt/sops");
	}

	@Test
	void tokenGoesToAnotherServerOnlyIfThatIsAllowed() throws IOException {
		try (FakeVault other = new FakeVault(null)) {
			assertThat(problems(layer(other.url())).toString()).contains(other.url(), "allowed-addresses");
			assertThat(other.paths).isEmpty();
			assertThat(start(layer(other.url()), "layered-config.vault.allowed-addresses=" + other.url())
				.getProperty("service.retries")).isEqualTo("3");
			assertThat(this.vault.paths).isEmpty();
		}
	}

	@Test
	void addressThatOnlyStartsLikeTheConfiguredOneIsRefused() throws IOException {
		assertThat(problems(layer(this.vault.url() + "/v1/elsewhere")).toString()).contains("allowed-addresses");
		assertThat(this.vault.paths).isEmpty();
	}

	@Test
	void fileAndSecretsShareOneLogin() throws IOException {
		Environment environment = start(layer(this.vault.url()), REFERENCE, ROLE_ID, SECRET_ID);
		assertThat(environment.resolvePlaceholders("${service.retries} ${a}")).isEqualTo("3 hush-pw");
		assertThat(this.vault.count("login")).isOne();
	}

	@Test
	void tokenInAFileThatOnlyVaultOpensIsACycle() throws IOException {
		String file = layer(this.vault.url()).split("sops:")[1];
		assertThat(problems(REFERENCE, "layered-config.vault.token=${sops@" + file + "#service.token}").toString())
			.contains("is needed to read itself");
		assertThat(this.vault.paths).isEmpty();
	}

	@Test
	void denialNamesThePermission() throws IOException {
		this.vault.forbidden.add("transit/decrypt/sops");
		assertThat(problems(layer(this.vault.url())).toString()).contains("grant update on transit/decrypt/sops");
	}

}
