package dev.layeredconfig.vault.internal;

import java.util.List;

import dev.layeredconfig.Secret;
import dev.layeredconfig.vault.VaultTokenSupplier;
import org.junit.jupiter.api.Test;

import org.springframework.boot.SpringApplication;

import static org.assertj.core.api.Assertions.assertThat;

/** Runs the manual's example of a supplied token. */
class SupplierExampleTests extends VaultScenario {

	@Test
	void suppliedTokenReadsASecret() {
		this.vault.secrets.put("secret/shop", List.of("{\"password\":\"hush-password\"}"));
		SpringApplication application = new SpringApplication(Shop.class);
		application.addBootstrapRegistryInitializer((registry) -> registry.register(VaultTokenSupplier.class,
				(context) -> () -> Secret.of(logInToVault())));
		this.context = application.run("--" + REFERENCE, "--layered-config.vault.address=" + this.vault.url());
		assertThat(this.context.getEnvironment().getProperty("a")).isEqualTo("hush-password");
	}

	private static String logInToVault() {
		return "hush-token";
	}

}
