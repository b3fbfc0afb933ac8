package dev.layeredconfig.azure.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;

import dev.layeredconfig.Problem;
import dev.layeredconfig.Problem.Kind;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

class KeyVaultFailureTests extends AzureApplication {

	private static final String OPTIONAL = "layered-config.layers=optional:azure-kv:db";

	private static final String VAULT = "layered-config.layers=azure-kv:*";

	@Test
	void failuresAreToldApartInOneReport() {
		this.azure.secret("off", null).interceptor = (exchange) -> exchange.getRequestURI().getPath().endsWith("locked")
				&& FakeAzure.error(exchange, 403, "Forbidden", "ForbiddenByRbac");
		List<Problem> problems = problems("a=${azure-kv@gone}", "b=${azure-kv@off|default=x}",
				"c=${azure-kv@locked|default=x}", "d=${azure-kv@db.url}", "e=${azure-kv@db:fallback}");
		assertThat(problems).extracting(Problem::kind)
			.containsExactlyInAnyOrder(Kind.NOT_FOUND, Kind.DISABLED, Kind.DENIED, Kind.MALFORMED, Kind.MALFORMED);
		assertThat(problems.toString()).contains("secrets/get", "is disabled", "|default=");
	}

	@Test
	void optionalLayerForgivesAMissingSecret() {
		assertThat(start(OPTIONAL).getProperty("db")).isNull();
		assertThat(this.azure.requests).hasSize(1);
	}

	@ParameterizedTest
	@CsvSource({ "403,Forbidden,ForbiddenByFirewall,DENIED,network rules", "401,Unauthorized,,DENIED,tenant-id",
			"503,ServiceUnavailable,,UNREACHABLE,503", "429,Throttled,,THROTTLED,throttled", "404,x,,MALFORMED,address",
			"200,x,,MALFORMED,address", "404,KeyNotFound,,MALFORMED,address", "404,VaultNotFound,,MALFORMED,address",
			"403,Forbidden,KeyDisabled,DENIED,denied" })
	void optionalLayerForgivesNothingElse(int status, String code, String inner, Kind kind, String message) {
		this.azure.interceptor = (exchange) -> FakeAzure.error(exchange, status, code, inner);
		assertFails(kind, message, OPTIONAL, "layered-config.timeout=" + ((status > 404) ? "2s" : "30s"));
	}

	@Test
	void throttledListingIsRetried() {
		this.azure.secret("name", "x").interceptor = (exchange) -> this.azure.requests.size() <= 2
				&& FakeAzure.error(exchange, 429, "Throttled", null);
		assertThat(start(VAULT).getProperty("name")).isEqualTo("x");
	}

	@Test
	void deniedListingNamesItsOwnPermission() {
		this.azure.interceptor = (exchange) -> FakeAzure.error(exchange, 403, "Forbidden", "AccessDenied");
		assertFails(Kind.DENIED, "secrets/list", VAULT);
	}

	@Test
	void replyPastTheSizeLimitIsRefused() {
		this.azure.secret("db", "x".repeat(25_000));
		assertFails(Kind.LIMIT, "limits.size", OPTIONAL, "layered-config.limits.size=10KB");
	}

	@ParameterizedTest
	@CsvSource({ "1,2s,UNREACHABLE,layered-config.timeout", "1000000,30s,LIMIT,layered-config.limits.size" })
	void replyWithoutEndIsHungUpOn(int spaces, String timeout, Kind kind, String setting) {
		AtomicBoolean hungUp = new AtomicBoolean();
		this.azure.interceptor = (exchange) -> {
			exchange.sendResponseHeaders(200, 0);
			try {
				while (true) {
					exchange.getResponseBody().write(" ".repeat(spaces).getBytes());
					exchange.getResponseBody().flush();
					Thread.sleep(20);
				}
			}
			finally {
				hungUp.set(true);
			}
		};
		assertFails(kind, setting, OPTIONAL, "layered-config.timeout=" + timeout);
		await().until(() -> hungUp.get() || this.azure.requests.isEmpty());
	}

	@Test
	void endlessPagingEndsAtTheKeyLimit() {
		this.azure.interceptor = (exchange) -> FakeAzure.reply(exchange, 200,
				Map.of("value", List.of(Map.of("id", "/secrets/s" + this.azure.requests.size())), "nextLink",
						this.azure.nextLink(this.azure.requests.size())));
		assertFails(Kind.LIMIT, "more than 10 keys", VAULT, "layered-config.limits.keys=10");
	}

	@Test
	void patternThatMatchesNothingIsNotFound() {
		this.azure.secret("prod-db", "hunter2");
		assertFails(Kind.NOT_FOUND, "no enabled secret", "layered-config.layers=azure-kv:prdo-*");
	}

	@Test
	void endlessEmptyPagesEndWellBeforeTheDeadline() {
		this.azure.interceptor = (exchange) -> FakeAzure.reply(exchange, 200,
				Map.of("value", List.of(), "nextLink", this.azure.nextLink(this.azure.requests.size())));
		assertFails(Kind.LIMIT, "201 pages in a row", VAULT);
	}

	@Test
	void nextLinkCannotLeadToAnotherServer() throws IOException {
		try (FakeAzure other = new FakeAzure()) {
			this.azure.interceptor = (exchange) -> FakeAzure.reply(exchange, 200,
					Map.of("value", List.of(), "nextLink", other.nextLink(25)));
			assertFails(Kind.MALFORMED, "repeats a page", VAULT);
			assertThat(other.requests).isEmpty();
		}
	}

	@Test
	void referenceToAnUnknownServerSendsNoToken() throws IOException {
		try (FakeAzure other = new FakeAzure()) {
			assertFails(Kind.UNTRUSTED, "allowed-vaults", "a=${azure-kv@" + other.url() + "/secrets/db}");
			assertThat(other.requests).isEmpty();
		}
	}

	@ParameterizedTest
	@CsvSource({ "401,DENIED,AADSTS7000215,30s", "503,UNREACHABLE,Entra ID,3s" })
	void failedLoginIsReported(int status, Kind kind, String message, String timeout) {
		this.azure.loginStatus = status;
		assertFails(kind, message, OPTIONAL, "layered-config.timeout=" + timeout);
	}

	@ParameterizedTest
	@ValueSource(strings = { "EnvironmentCredential", "WorkloadIdentityCredential" })
	void loginOutlastsAnOutageOfEntra(String credential, @TempDir Path directory) throws IOException {
		this.variables.putAll(Map.of("AZURE_TOKEN_CREDENTIALS", credential, "AZURE_FEDERATED_TOKEN_FILE",
				Files.writeString(directory.resolve("token"), "assertion").toString()));
		this.azure.secret("db", "found").outages = 3;
		assertThat(start(OPTIONAL).getProperty("db")).isEqualTo("found");
	}

	@Test
	void missingCredentialsAreNotAMissingSecret() {
		this.variables.remove("AZURE_CLIENT_SECRET");
		assertFails(Kind.DENIED, "az login", OPTIONAL);
	}

	@Test
	void nameWithoutAVaultSaysWhatToSet() {
		this.variables.remove("LAYEREDCONFIG_AZURE_ENDPOINT");
		assertFails(Kind.MISSING, "layered-config.azure.endpoint", OPTIONAL);
	}

}
