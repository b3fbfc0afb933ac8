package dev.layeredconfig.gcp.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

import dev.layeredconfig.Problem;
import dev.layeredconfig.Problem.Kind;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

class SecretManagerFailureTests extends GcpApplication {

	private static final String OPTIONAL = "layered-config.layers=optional:gcp-sm:db";

	private static final String PROJECT = "layered-config.layers=gcp-sm:*";

	@Test
	void failuresAreToldApartInOneReport() {
		this.google.version("off", null);
		this.google.interceptor = (exchange) -> exchange.getRequestURI().getPath().contains("/locked/")
				&& FakeGoogle.error(exchange, 403, "PERMISSION_DENIED");
		List<Problem> problems = problems("a=${sm@gone}", "b=${sm@off|default=x}", "c=${sm@locked|default=x}",
				"d=${sm@db:fallback}", "e=${sm@db/1|version=2}", "f=${sm@db-*}");
		assertThat(problems).extracting(Problem::kind)
			.containsExactlyInAnyOrder(Kind.NOT_FOUND, Kind.DISABLED, Kind.DENIED, Kind.MALFORMED, Kind.CONFLICT,
					Kind.MALFORMED);
		assertThat(problems.toString()).contains("secretmanager.versions.access", "is disabled", "|default=");
	}

	@Test
	void optionalLayerForgivesAMissingSecret() {
		assertThat(start(OPTIONAL).getProperty("db")).isNull();
		assertThat(this.google.requests).hasSize(1);
	}

	@ParameterizedTest
	@CsvSource({ "403,PERMISSION_DENIED,DENIED,grant", "401,UNAUTHENTICATED,DENIED,token",
			"503,UNAVAILABLE,UNREACHABLE,503", "429,RESOURCE_EXHAUSTED,THROTTLED,throttled", "404,,MALFORMED,endpoint",
			"302,,MALFORMED,endpoint", "200,,MALFORMED,endpoint" })
	void optionalLayerForgivesNothingElse(int status, String code, Kind kind, String message) {
		this.google.interceptor = (exchange) -> (code != null) ? FakeGoogle.error(exchange, status, code)
				: FakeGoogle.reply(exchange, status, "<html>");
		assertFails(kind, message, OPTIONAL, "layered-config.timeout=2s");
	}

	@Test
	void throttledTwiceThenLoads() {
		this.google.secret("db", "x").interceptor = (exchange) -> this.google.requests.size() <= 2
				&& FakeGoogle.error(exchange, 429, "RESOURCE_EXHAUSTED");
		assertThat(start("db=${gcp-sm@db}").getProperty("db")).isEqualTo("x");
		assertThat(this.google.requests).hasSize(3);
	}

	@Test
	void wrongChecksumIsRefused() {
		this.google.interceptor = (exchange) -> FakeGoogle.reply(exchange, 200,
				Map.of("payload", Map.of("data", "eA==", "dataCrc32c", "1")));
		assertFails(Kind.TAMPERED, "CRC32C", OPTIONAL);
	}

	@Test
	void replyPastTheSizeLimitIsRefused() {
		this.google.version("db", new byte[65536]);
		assertFails(Kind.LIMIT, "limits.size", OPTIONAL, "layered-config.limits.size=10KB");
	}

	@ParameterizedTest
	@CsvSource({ "1,identity,1s,UNREACHABLE,layered-config.timeout", "1000000,identity,20s,LIMIT,limits.size",
			"1000000,gzip,20s,LIMIT,limits.size" })
	void replyWithoutEndIsAbandoned(int bytes, String encoding, String timeout, Kind kind, String message) {
		this.google.interceptor = (exchange) -> {
			exchange.getResponseHeaders().set("Content-Encoding", encoding);
			exchange.sendResponseHeaders(200, 0);
			while (true) {
				exchange.getResponseBody().write(new byte[bytes]);
				exchange.getResponseBody().flush();
				Thread.sleep(10);
			}
		};
		assertFails(kind, message, OPTIONAL, "layered-config.timeout=" + timeout);
		await().until(() -> Thread.getAllStackTraces()
			.values()
			.stream()
			.flatMap(Stream::of)
			.noneMatch((frame) -> frame.getClassName().equals(GoogleApi.class.getName())));
	}

	@Test
	void endlessPagingEndsAtTheKeyLimit() {
		this.google.interceptor = (exchange) -> FakeGoogle.reply(exchange, 200,
				Map.of("nextPageToken", "page" + this.google.requests.size(), "secrets",
						List.of(Map.of("name", "projects/shop/secrets/s" + this.google.requests.size()))));
		assertFails(Kind.LIMIT, "more than 10 keys", PROJECT, "layered-config.limits.keys=10");
	}

	@Test
	void endlessEmptyPagesEndWellBeforeTheDeadline() {
		this.google.interceptor = (exchange) -> FakeGoogle.reply(exchange, 200,
				Map.of("nextPageToken", "page" + this.google.requests.size()));
		assertFails(Kind.LIMIT, "201 pages in a row", PROJECT);
	}

	@Test
	void patternThatMatchesNothingIsNotFound() {
		this.google.secret("prod-db", FakeGoogle.MARKER);
		assertFails(Kind.NOT_FOUND, "no secret of projects/shop matches", "layered-config.layers=gcp-sm:prdo-*");
	}

	@Test
	void repeatedPageEndsTheListing() {
		this.google.interceptor = (exchange) -> FakeGoogle.reply(exchange, 200, Map.of("nextPageToken", "same"));
		assertFails(Kind.MALFORMED, "repeats a page", PROJECT);
	}

	@Test
	void deniedListingNamesItsOwnPermission() {
		this.google.interceptor = (exchange) -> FakeGoogle.error(exchange, 403, "PERMISSION_DENIED");
		assertFails(Kind.DENIED, "secretmanager.secrets.list", PROJECT);
	}

	@Test
	void twoSecretsForOneKeyConflict() {
		this.google.secret("db-url", "a").secret("DB_URL", "b");
		assertFails(Kind.CONFLICT, "same key", PROJECT);
	}

	@ParameterizedTest
	@CsvSource({ "400,DENIED", "503,UNREACHABLE" })
	void failedLoginIsReported(int status, Kind kind) {
		this.google.loginStatus = status;
		assertFails(kind, "token", OPTIONAL, "layered-config.timeout=2s");
		assertThat(this.google.requests).isEmpty();
	}

	@Test
	void missingCredentialsFileIsNotAMissingSecret() throws IOException {
		Files.delete(this.keyFile);
		assertFails(Kind.DENIED, "credentials-file", OPTIONAL);
	}

	@Test
	void brokenCredentialsAreNotQuoted() {
		this.settings.remove("layered-config.gcp.credentials-file");
		assertThat(problems(OPTIONAL, "layered-config.gcp.credentials={\"private_key\": hunter2").toString())
			.contains("not a valid credentials JSON")
			.doesNotContain("hunter2");
	}

	@Test
	void endpointMustBeHttpsOrLocalHttp() {
		this.settings.put("layered-config.gcp.endpoint", this.google.url().replace("http", "ftp"));
		assertFails(Kind.INVALID, "https address", OPTIONAL);
	}

}
