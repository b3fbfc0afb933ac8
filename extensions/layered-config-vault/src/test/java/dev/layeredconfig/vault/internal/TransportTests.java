package dev.layeredconfig.vault.internal;

import java.io.OutputStream;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.vault.internal.FakeVault.Answer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

class TransportTests extends VaultScenario {

	@Test
	void throttledTwiceThenSucceeds() {
		this.vault.gate = (exchange) -> (this.vault.paths.size() <= 2) ? new Answer(429, "{\"errors\":[]}") : null;
		assertThat(start(REFERENCE).getProperty("a")).isEqualTo("hush-pw");
	}

	@Test
	void leaderElectionIsWaitedOut() {
		this.vault.gate = (exchange) -> (this.vault.paths.size() <= 7) ? new Answer(500, "{\"errors\":[\"no leader\"]}")
				: null;
		assertThat(start(REFERENCE, "layered-config.timeout=60s").getProperty("a")).isEqualTo("hush-pw");
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', textBlock = """
			429 | {"errors":["hush"]}            | THROTTLED   | throttled
			503 | {"errors":["Vault is sealed"]} | UNREACHABLE | sealed
			403 | {"errors":["hush"]}            | DENIED      | denied
			404 | <html>hush</html>              | MALFORMED   | is not Vault's
			200 | {"data":{"data":{"a":hush      | MALFORMED   | does not say
			""")
	void optionalLayerStillFails(int status, String body, Kind kind, String words) {
		start(REFERENCE);
		this.context.close();
		this.vault.gate = (exchange) -> new Answer(status, body);
		refused(kind, words, OPTIONAL, "layered-config.timeout=700ms");
	}

	@Test
	@Timeout(120)
	void refusedConnectionFailsWithoutWaitingForTheDeadline() {
		this.vault.close();
		refused(Kind.UNREACHABLE, "ConnectException", OPTIONAL, "layered-config.timeout=1h");
	}

	@ParameterizedTest
	@CsvSource({ "1, 1500ms, UNREACHABLE, layered-config.timeout", "1000000, 20s, LIMIT, layered-config.limits.size" })
	void replyWithoutEndIsCutOff(int bytes, String timeout, Kind kind, String words) throws InterruptedException {
		CountDownLatch cutOff = new CountDownLatch(1);
		this.vault.gate = (exchange) -> {
			exchange.sendResponseHeaders(200, Long.MAX_VALUE);
			try {
				for (OutputStream out = exchange.getResponseBody();; Thread.sleep(10)) {
					out.write(new byte[bytes]);
					out.flush();
				}
			}
			finally {
				cutOff.countDown();
			}
		};
		refused(kind, words, OPTIONAL, "layered-config.timeout=" + timeout);
		assertThat(this.vault.paths.isEmpty() || cutOff.await(10, TimeUnit.SECONDS)).isTrue();
	}

	@Test
	void redirectIsFollowedOnlyToAnAllowedAddress() {
		try (FakeVault active = new FakeVault(null)) {
			this.vault.gate = (exchange) -> {
				exchange.getResponseHeaders().add("Location", active.url() + exchange.getRequestURI());
				return new Answer(307, "{}");
			};
			refused(Kind.UNTRUSTED, "allowed-addresses", REFERENCE);
			assertThat(active.paths).isEmpty();
			assertThat(start(REFERENCE, "layered-config.vault.allowed-addresses=" + active.url()).getProperty("a"))
				.isEqualTo("hush-pw");
		}
	}

	@Test
	void optionalDoesNotForgiveAMissingAuthority() {
		refused(Kind.INVALID, "TLS file", OPTIONAL, "layered-config.vault.ca-cert=" + this.home.resolve("no.pem"));
	}

	@Test
	void addressIsRequiredAndMustBeAUrl() {
		refused(Kind.INVALID, "must be a URL", REFERENCE,
				"layered-config.vault.address=" + this.vault.url().replace("//", "//user:hush@"));
		this.variables.remove("VAULT_ADDR");
		refused(Kind.MISSING, "VAULT_ADDR", REFERENCE);
	}

	@Test
	void clientIsBuiltOnlyWhenUsedAndClosedWithTheApplication() {
		List<Thread> before = threads();
		start("a=b");
		assertThat(threads()).isSubsetOf(before);
		this.context.close();
		start(REFERENCE);
		assertThat(threads()).anyMatch((thread) -> !before.contains(thread));
		this.context.close();
		await().until(() -> before.containsAll(threads()));
	}

	private static List<Thread> threads() {
		return Thread.getAllStackTraces()
			.keySet()
			.stream()
			.filter((thread) -> thread.getName().startsWith("layered-config-vault-"))
			.toList();
	}

}
