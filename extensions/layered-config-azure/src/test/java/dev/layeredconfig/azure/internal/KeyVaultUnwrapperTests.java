package dev.layeredconfig.azure.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import static org.assertj.core.api.Assertions.assertThat;

class KeyVaultUnwrapperTests extends AzureApplication {

	@TempDir
	private Path directory;

	@Test
	void fileOpensWithAKeyInTheConfiguredVault() throws IOException {
		assertThat(start(layer(this.azure, "sops")).getProperty("shop.database.username")).isEqualTo("shop_app");
	}

	@Test
	void fileOpensWithAKeyInAnAllowedVault() throws IOException {
		try (FakeAzure other = new FakeAzure()) {
			assertThat(start(layer(other, "sops"), "layered-config.azure.allowed-vaults=" + other.url() + "/")
				.getProperty("shop.database.username")).isEqualTo("shop_app");
		}
	}

	@Test
	void vaultThatOnlyTheFileNamesGetsNoToken() throws IOException {
		try (FakeAzure other = new FakeAzure()) {
			assertThat(problems(layer(other, "sops")).toString()).contains("layered-config.azure.allowed-vaults");
			assertThat(other.requests).isEmpty();
			assertThat(this.azure.logins).isEmpty();
		}
	}

	@ParameterizedTest
	@CsvSource({ "other,keys/decrypt", "a/b,name is not valid" })
	void wrongKeyIsExplained(String name, String message) throws IOException {
		assertThat(problems(layer(this.azure, name)).toString()).contains(message);
	}

	private String layer(FakeAzure vault, String name) throws IOException {
		String entry = "azure_kv: [{vault_url: '%s', name: '%s', version: '%s', enc: %s}]".formatted(vault.url(), name,
				FakeAzure.version(1), FakeAzure.CIPHERTEXT);
		String template = Files.readString(Path.of("src/test/resources/sops-template.yaml"));
		return "layered-config.layers=sops:"
				+ Files.writeString(this.directory.resolve("secrets.yaml"), template.replace("KEYS", entry));
	}

}
