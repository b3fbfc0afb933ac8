package dev.layeredconfig.vault.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

import dev.layeredconfig.LayeredConfig;
import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.Secret;
import dev.layeredconfig.spi.SourceException;
import dev.layeredconfig.vault.internal.FakeVault.Answer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import org.springframework.core.env.Environment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

class LoginTests extends VaultScenario {

	@Test
	void fiftyReferencesToTwentyFiveSecretsTakeOneLoginAndNoListing() {
		assertThat(start(references(50, 25, ROLE_ID, SECRET_ID)).getProperty("k49")).isEqualTo("24");
		assertThat(this.vault.count("login")).isOne();
		assertThat(this.vault.count("secret/data/")).isEqualTo(25);
		assertThat(this.vault.paths).hasSize(27);
		reload();
		assertThat(this.vault.paths).hasSize(27 + 25);
	}

	@Test
	void expiredTokenAndRotatedJwtCauseOneNewLogin() throws IOException {
		Path jwt = Files.writeString(this.home.resolve("jwt"), "hush-jwt\n");
		Environment environment = start(references(20, 20, OPTIONAL, "layered-config.vault.kubernetes.role=shop",
				"layered-config.vault.kubernetes.mount=cluster", "layered-config.vault.kubernetes.token-file=" + jwt));
		this.vault.tokens.clear();
		this.vault.jwt = "hush-rotated";
		Files.writeString(jwt, "hush-rotated");
		this.vault.secrets.put("secret/s3", List.of("{\"v\":3}", "{\"v\":\"new\"}"));
		reload();
		assertThat(environment.getProperty("k3")).isEqualTo("new");
		assertThat(this.vault.count("login")).isEqualTo(2);
	}

	@Test
	void tokenPastItsLeaseIsNotSent() throws InterruptedException {
		this.vault.lease = 1;
		start(REFERENCE, ROLE_ID, SECRET_ID);
		Thread.sleep(950);
		this.vault.paths.clear();
		reload();
		assertThat(this.vault.paths).containsExactly("auth/approle/login", "secret/data/shop");
	}

	@Test
	void missingPolicyCausesNoNewLogin() {
		start(REFERENCE, ROLE_ID, SECRET_ID);
		this.vault.forbidden.add("secret/data/shop");
		assertThat(this.context.getBean(LayeredConfig.class).reload().applied()).isFalse();
		assertThat(this.vault.count("login")).isOne();
	}

	@Test
	void refusedLoginIsTriedOncePerLoad() {
		refused(Kind.DENIED, "AppRole login", references(20, 20, ROLE_ID, SECRET_ID + "-wrong",
				"layered-config.layers=optional:vault:secret/a,optional:vault:secret/b"));
		assertThat(this.vault.count("login")).isOne();
	}

	@Test
	void tokenFileIsReadAtEachLoad() throws IOException {
		this.variables.remove("VAULT_TOKEN");
		Path file = Files.writeString(this.home.resolve(".vault-token"), "hush-token\r\n");
		start(REFERENCE);
		this.vault.tokens.clear();
		this.vault.tokens.add("hush-next");
		Files.writeString(file, "hush-next");
		reload();
	}

	@Test
	void changedSettingsAreUsedAtTheNextLoad() throws IOException {
		Path file = Files.writeString(this.home.resolve("token"), "hush-token");
		start(REFERENCE, "layered-config.vault.token=${file@" + file + "}");
		this.vault.tokens.clear();
		this.vault.tokens.add("hush-next");
		Files.writeString(file, "hush-next");
		reload();
	}

	@Test
	void tokenMayBeKeptInASopsFile() {
		Path corpus = Path.of(System.getProperty("project.root") + "/../shared/sops-corpus");
		assumeTrue(Files.isReadable(corpus), "the SOPS corpus is absent");
		this.vault.tokens.clear();
		this.vault.tokens.add("tok-764d980ce87f");
		Environment environment = start(REFERENCE, "layered-config.sops.age-key-files=" + corpus + "/keys/keys.txt",
				"layered-config.vault.token=${sops@" + corpus + "/age-beside-cloud-keys/secrets.yaml#service.token}");
		assertThat(environment.getProperty("a")).isEqualTo("hush-pw");
	}

	@Test
	void namespaceGoesWithEveryRequestAndBaoVariablesWin() {
		this.vault.namespace = "team-a";
		this.variables.put("VAULT_NAMESPACE", "other");
		this.variables.put("BAO_NAMESPACE", "team-a");
		assertThat(start(REFERENCE, ROLE_ID, SECRET_ID).getProperty("a")).isEqualTo("hush-pw");
	}

	@Test
	void deadTokenIsNamedAsTheCause() {
		this.vault.tokens.clear();
		refused(Kind.DENIED, "expired or invalid", OPTIONAL);
	}

	@Test
	void absentTokenIsNamedAsTheCause() {
		this.variables.remove("VAULT_TOKEN");
		refused(Kind.DENIED, "there is no Vault token", OPTIONAL);
	}

	@Test
	void optionalDoesNotForgiveAMissingTokenFile() {
		refused(Kind.INVALID, "cannot be read", OPTIONAL, "layered-config.vault.token-file=" + this.home.resolve("no"));
	}

	@Test
	void tokenWithALineBreakIsNotQuoted() {
		this.variables.put("VAULT_TOKEN", "hush\ntoken");
		refused(Kind.INVALID, "line break", REFERENCE);
	}

	@Test
	void jwtFileIsReadAtEachLogin() throws IOException {
		Path file = Files.writeString(this.home.resolve("jwt"), "hush-jwt\n");
		start(REFERENCE, "layered-config.vault.jwt.role=shop", "layered-config.vault.jwt.token-file=" + file);
		this.vault.tokens.clear();
		this.vault.jwt = "hush-rotated";
		Files.writeString(file, "hush-rotated");
		reload();
		assertThat(this.vault.count("auth/jwt/login")).isEqualTo(2);
	}

	@Test
	void jwtMayBeASetting() {
		start(REFERENCE, "layered-config.vault.jwt.role=shop", "layered-config.vault.jwt.token=hush-jwt");
		assertThat(this.vault.count("auth/jwt/login")).isOne();
	}

	@ParameterizedTest
	@CsvSource({ "jwt.role=shop, MISSING, has no JWT", "jwt.token=hush-wrong, DENIED, JWT login",
			"cert.role=shop, MISSING, cert.enabled=true", "cert.enabled=true, MISSING, client-cert" })
	void incompleteLoginIsExplained(String setting, Kind kind, String words) {
		refused(kind, words, OPTIONAL, "layered-config.vault." + setting);
	}

	@Test
	void supplierIsAskedAgainOnlyWhenItsTokenIsRefused() {
		AtomicInteger asked = new AtomicInteger();
		this.supplier = () -> Secret.of("hush-" + asked.incrementAndGet());
		this.vault.tokens.add("hush-1");
		start(references(10, 10));
		reload();
		assertThat(asked).hasValue(1);
		this.vault.tokens.clear();
		this.vault.tokens.add("hush-2");
		reload();
		assertThat(asked).hasValue(2);
	}

	@Test
	void failingSupplierIsNeitherQuotedNorForgiven() {
		this.supplier = () -> {
			throw new SourceException(Kind.NOT_FOUND, "hush");
		};
		refused(Kind.DENIED, "VaultTokenSupplier", OPTIONAL);
	}

	@Test
	void checkedExceptionOfTheSupplierIsReportedAtOnce() {
		this.supplier = () -> sneak(new IOException("hush"));
		refused(Kind.DENIED, "VaultTokenSupplier", REFERENCE, "layered-config.timeout=3s");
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
	void twoWaysToLogInAreAConflict() {
		refused(Kind.CONFLICT, "only one of", REFERENCE, ROLE_ID, "layered-config.vault.token=hush-token");
	}

	@SuppressWarnings("unchecked")
	private static <T, E extends Exception> T sneak(Exception failure) throws E {
		throw (E) failure;
	}

}
