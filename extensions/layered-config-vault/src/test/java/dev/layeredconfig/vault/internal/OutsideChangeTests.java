package dev.layeredconfig.vault.internal;

import java.time.Duration;

import org.junit.jupiter.api.Test;

import org.springframework.core.env.Environment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

/**
 * A reload follows what an operator has done in Vault.
 */
class OutsideChangeTests extends VaultScenario {

	@Test
	void reloadReadsAStaticRoleThatWasRotatedByHand() {
		serveStaticRole("first-password", "2026-01-01T00:00:00Z");
		Environment environment = start("a=${vault@database/static-creds/shop#password}");
		serveStaticRole("second-password", "2026-01-01T00:05:00Z");
		reload();
		assertThat(environment.getProperty("a")).isEqualTo("second-password");
	}

	private void serveStaticRole(String password, String rotated) {
		this.vault.gate = (exchange) -> exchange.getRequestURI().getPath().equals("/v1/database/static-creds/shop")
				? FakeVault.data("""
						{"password":"%s","last_vault_rotation":"%s","rotation_period":86400,"ttl":86000}"""
					.formatted(password, rotated))
				: null;
	}

	@Test
	void reloadThatFindsTheTokenRevokedReplacesItsLeases() {
		Environment environment = start(REFERENCE, "user=${vault@database/creds/shop#username}", ROLE_ID, SECRET_ID);
		this.vault.leases.tokens.replaceAll((token, life) -> new FakeLeases.Life(0, 0, false));
		reload();
		await().atMost(Duration.ofSeconds(3))
			.untilAsserted(() -> assertThat(this.vault.leases.liveUsers()).contains(environment.getProperty("user")));
	}

}
