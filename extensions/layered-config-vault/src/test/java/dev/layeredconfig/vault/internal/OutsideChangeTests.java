package dev.layeredconfig.vault.internal;

import java.io.IOException;
import java.time.Duration;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.vault.internal.FakeVault.Answer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.core.env.Environment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

/**
 * What an operator does to Vault, or puts in front of it.
 */
class OutsideChangeTests extends VaultScenario {

	private static final String ROLE_ID = "layered-config.vault.app-role.role-id=hush-role";

	private static final String SECRET_ID = "layered-config.vault.app-role.secret-id=hush-id";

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

	@ParameterizedTest
	@ValueSource(ints = { 200, 302, 400, 401, 403, 404, 405 })
	void absentSecretIsForgivenBehindAGatewayThatPassesOnlyTheMount(int status) {
		this.vault.gate = (exchange) -> exchange.getRequestURI().getPath().startsWith("/v1/secret/") ? null
				: new Answer(status, "<html>no route</html>");
		Environment environment = start(REFERENCE, "b=${vault@secret/absent#v|default=x}",
				"layered-config.vault.kv-version=2");
		assertThat(environment.getProperty("b")).isEqualTo("x");
	}

	@Test
	void reloadThatFindsTheTokenRevokedReplacesItsLeases() {
		Environment environment = start(REFERENCE, "user=${vault@database/creds/shop#username}", ROLE_ID, SECRET_ID);
		this.vault.leases.tokens.replaceAll((token, life) -> new FakeLeases.Life(0, 0, false));
		reload();
		await().atMost(Duration.ofSeconds(3))
			.untilAsserted(() -> assertThat(this.vault.leases.liveUsers()).contains(environment.getProperty("user")));
	}

	@Test
	void refusedLoginIsNotRepeatedThroughAProxyWithAPassword() {
		this.variables.put("VAULT_ADDR", "http://vault.test:8200");
		this.variables.put("HTTP_PROXY", this.vault.url().replace("//", "//me:hush@"));
		this.vault.gate = (exchange) -> new Answer(401, "{\"errors\":[\"unauthorized\"]}");
		refused(Kind.DENIED, "login", REFERENCE, ROLE_ID, SECRET_ID, "layered-config.timeout=3s");
		assertThat(this.vault.count("approle/login")).isOne();
	}

	@Test
	void checkedExceptionOfTheSupplierIsReportedAtOnce() {
		this.supplier = () -> sneak(new IOException("hush"));
		refused(Kind.DENIED, "VaultTokenSupplier", REFERENCE, "layered-config.timeout=3s");
	}

	@SuppressWarnings("unchecked")
	private static <T, E extends Exception> T sneak(Exception failure) throws E {
		throw (E) failure;
	}

}
