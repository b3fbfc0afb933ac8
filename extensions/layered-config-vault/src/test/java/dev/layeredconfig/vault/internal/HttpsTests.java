package dev.layeredconfig.vault.internal;

import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.Base64;
import java.util.List;

import dev.layeredconfig.Problem.Kind;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

import org.springframework.boot.ssl.SslBundle;
import org.springframework.boot.ssl.SslBundleKey;
import org.springframework.boot.ssl.SslStoreBundle;
import org.springframework.boot.test.system.CapturedOutput;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Vault behind mutual TLS. A loopback address is never proxied, so the server is called
 * {@code vault.test}, which this JVM's own hosts file maps to loopback.
 */
class HttpsTests extends VaultScenario {

	private static final String TRUST = "layered-config.vault.ca-cert=${VAULT_CLIENT_CERT}";

	private static KeyStore keys;

	private final FakeVault secure = new FakeVault(
			SslBundle.of(SslStoreBundle.of(keys, "password", keys), SslBundleKey.of("password")).createSslContext());

	private TunnelProxy proxy;

	@BeforeAll
	static void makeKeys(@TempDir Path directory) throws Exception {
		Path file = directory.resolve("keys.p12");
		Process keytool = new ProcessBuilder(System.getProperty("java.home") + "/bin/keytool", "-genkeypair", "-alias",
				"vault", "-keyalg", "EC", "-dname", "CN=vault", "-ext", "san=dns:vault.test", "-storepass", "password",
				"-keystore", file.toString())
			.start();
		assertThat(keytool.waitFor()).isZero();
		keys = KeyStore.getInstance(file.toFile(), "password".toCharArray());
	}

	@BeforeEach
	void useTls() throws Exception {
		assertThat(System.getProperty("jdk.net.hosts.file")).as("the hosts file that the POM sets").isNotNull();
		Files.createDirectory(this.home.resolve("ca"));
		this.variables.put("VAULT_ADDR", this.secure.url().replace("127.0.0.1", "vault.test"));
		this.variables.put("VAULT_CLIENT_CERT",
				pem("ca/cert.pem", "CERTIFICATE", keys.getCertificate("vault").getEncoded()));
		this.variables.put("VAULT_CLIENT_KEY",
				pem("key.pem", "PRIVATE KEY", keys.getKey("vault", "password".toCharArray()).getEncoded()));
		this.proxy = new TunnelProxy(this.secure.url());
	}

	@AfterEach
	void stopServers() throws Exception {
		this.proxy.close();
		this.secure.close();
	}

	@Test
	void privateAuthorityAndClientCertificateAreUsed() {
		refused(Kind.UNTRUSTED, "layered-config.vault.ca-cert", OPTIONAL);
		refused(Kind.MALFORMED, "must be PEM", OPTIONAL, "layered-config.vault.ca-cert=${VAULT_CLIENT_KEY}");
		for (String trust : List.of(TRUST, "layered-config.vault.ca-path=" + this.home.resolve("ca"))) {
			assertThat(start(REFERENCE, trust).getProperty("a")).isEqualTo("hush-pw");
			this.context.close();
		}
	}

	@Test
	void clientCertificateLogsIn() {
		this.secure.tokens.clear();
		assertThat(
				start(REFERENCE, TRUST, "layered-config.vault.cert.enabled=true", "layered-config.vault.cert.role=shop")
					.getProperty("a"))
			.isEqualTo("hush-pw");
	}

	@Test
	void httpsProxyIsUsed() {
		this.variables.put("HTTPS_PROXY", this.proxy.url());
		assertThat(start(REFERENCE, TRUST).getProperty("a")).isEqualTo("hush-pw");
		assertThat(this.proxy.requests).isNotEmpty().allMatch((line) -> line.startsWith("CONNECT vault.test:"));
	}

	@Test
	void noProxyExemptsVault() {
		this.variables.put("HTTPS_PROXY", this.proxy.url());
		this.variables.put("NO_PROXY", ".test");
		assertThat(start(REFERENCE, TRUST).getProperty("a")).isEqualTo("hush-pw");
		assertThat(this.proxy.requests).isEmpty();
	}

	@Test
	void proxyThatWantsALoginIsNamed() {
		this.proxy.wantsLogin = true;
		this.variables.put("HTTPS_PROXY", this.proxy.url());
		refused(Kind.DENIED, "HTTP 407", OPTIONAL, TRUST);
	}

	@Test
	void unusableProxyIsIgnoredWithOneWarning(CapturedOutput output) {
		this.variables.put("HTTPS_PROXY", this.proxy.url().replace("http://", "socks5://user:hush@"));
		assertThat(start(REFERENCE, TRUST).getProperty("a")).isEqualTo("hush-pw");
		reload();
		assertThat(output).containsOnlyOnce("ignore the variable HTTPS_PROXY");
		assertThat(this.proxy.requests).isEmpty();
	}

	@Test
	void proxysPasswordDoesNotReachVault() {
		this.variables.put("HTTPS_PROXY", this.proxy.url().replace("//", "//user:hush@"));
		this.secure.gate = (exchange) -> exchange.getRequestHeaders().containsKey("Proxy-Authorization")
				? FakeVault.DENIED : null;
		assertThat(start(REFERENCE, TRUST).getProperty("a")).isEqualTo("hush-pw");
		assertThat(this.proxy.requests).isNotEmpty();
	}

	private String pem(String file, String label, byte[] der) throws Exception {
		return Files
			.writeString(this.home.resolve(file),
					"-----BEGIN %1$s-----\n%2$s\n-----END %1$s-----\n".formatted(label,
							Base64.getMimeEncoder().encodeToString(der)))
			.toString();
	}

}
