package dev.layeredconfig.vault.internal;

import java.util.List;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.vault.internal.FakeVault.Answer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.core.env.Environment;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Only a secret that is truly absent may be forgiven.
 */
class AbsenceTests extends VaultScenario {

	@ParameterizedTest
	@CsvSource(delimiter = '|', textBlock = """
			{"errors":["namespace not found"]}            | INVALID   | no such namespace
			{"errors":["no handler for route hush"]}      | INVALID   | no secrets engine
			{"errors":[{"code":"hush"}]}                  | MALFORMED | is not Vault's
			{"errors":null}                               | MALFORMED | is not Vault's
			{"data":{"metadata":{"deletion_time":""}}}    | MALFORMED | is not Vault's
			''                                            | MALFORMED | is not Vault's
			""")
	void other404IsForgivenNowhere(String body, Kind kind, String words) {
		this.vault.secrets.put("secret/app/member", List.of("{}"));
		this.vault.gate = (exchange) -> exchange.getRequestURI().getPath().matches("/v1/secret/(data/.*|metadata/x)")
				? new Answer(404, body) : null;
		assertThat(problems("a=${vault@secret/db#password|default=x}",
				OPTIONAL + ",optional:vault:secret/app/,optional:vault:secret/x/"))
			.hasSize(4)
			.allMatch((problem) -> problem.kind() == kind && problem.message().contains(words));
	}

	@Test
	void unknownNamespaceIsNotAnAbsentSecret() {
		this.vault.gate = (exchange) -> new Answer(404, "{\"errors\":[\"namespace not found\"]}");
		refused(Kind.INVALID, "layered-config.vault.namespace", OPTIONAL);
	}

	@Test
	void addressOutsideTheApiIsNotAnAbsentSecret() {
		this.vault.gate = (exchange) -> new Answer(404, "{\"errors\":[]}");
		refused(Kind.MALFORMED, "layered-config.vault.address", OPTIONAL);
		refused(Kind.MALFORMED, "layered-config.vault.address", OPTIONAL, "layered-config.vault.kv-version=2");
	}

	@Test
	void versionOneMountReadAsVersionTwoIsNotAnAbsentSecret() {
		this.vault.secrets.put("old/db", List.of("{\"a\":1}"));
		refused(Kind.MALFORMED, "kv-version", "layered-config.layers=optional:vault:old/db,optional:vault:old/",
				"layered-config.vault.kv-version=2");
	}

	@Test
	void absentSecretIsForgivenWhereTheMountCannotBeLookedUp() {
		this.vault.forbidden.add("sys/internal/ui/mounts/secret/absent");
		assertThat(start("a=${vault@secret/absent#v|default=x}", "layered-config.vault.kv-version=2").getProperty("a"))
			.isEqualTo("x");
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
	void replyWithoutKeysIsNotAnEmptyFolder() {
		this.vault.gate = (exchange) -> (exchange.getRequestURI().getQuery() != null) ? FakeVault.data("{}") : null;
		refused(Kind.MALFORMED, "holds no list", "layered-config.layers=optional:vault:secret/app/");
	}

	@Test
	void roleThatItsDatabaseDoesNotAllowIsAskedForOnce() {
		this.vault.gate = (exchange) -> exchange.getRequestURI().getPath().startsWith("/v1/database")
				? new Answer(500, "{\"errors\":[\"shop is not an allowed role\"]}") : null;
		refused(Kind.DENIED, "allowed_roles", "a=${vault@database/creds/shop#password|default=x}");
		assertThat(this.vault.paths).containsOnlyOnce("database/creds/shop");
	}

	@Test
	void unknownDatabaseRoleIsNamed() {
		refused(Kind.INVALID, "no such role", "a=${vault@database/creds/unknown#password|default=x}");
	}

}
