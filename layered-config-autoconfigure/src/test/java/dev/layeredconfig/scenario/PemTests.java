package dev.layeredconfig.scenario;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.security.KeyStore;
import java.security.KeyStoreException;
import java.security.PrivateKey;
import java.security.cert.X509Certificate;
import java.util.List;

import dev.layeredconfig.annotation.Strict;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.autoconfigure.ssl.SslAutoConfiguration;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.ssl.SslBundles;
import org.springframework.core.io.ClassPathResource;

import static org.assertj.core.api.Assertions.assertThat;

class PemTests {

	@RegisterExtension
	final App app = new App();

	@BeforeEach
	void storeTheFiles() throws IOException {
		for (String name : List.of("key", "crt")) {
			this.app.store.put(name,
					new ClassPathResource("pem/throw-away." + name).getContentAsString(StandardCharsets.UTF_8));
		}
	}

	@Test
	void pemBindsToCertificatesChainsAndKeys() {
		this.app.with(Tls.class)
			.yaml("tls: { certificate: '${mem@crt}', chain: '${mem@crt}${mem@crt}', key: '${mem@key}' }")
			.start();
		Tls tls = this.app.bean(Tls.class);
		assertThat(tls.certificate().getSubjectX500Principal().getName()).isEqualTo("CN=throw-away");
		assertThat(tls.chain()).containsExactly(tls.certificate(), tls.certificate());
		assertThat(tls.key().getAlgorithm()).isEqualTo("EC");
		assertThat(this.app.report("--tls.key=${mem@crt}", "--tls.certificate=${mem@key}"))
			.contains("tls.key: is not an unencrypted private key", "tls.certificate: is not a certificate")
			.doesNotContain("MIG");
	}

	@Test
	void storeSecretFeedsAnSslBundle() throws KeyStoreException {
		this.app.with(Ssl.class)
			.yaml("spring.ssl.bundle.pem.web.keystore: { certificate: '${mem@crt}', private-key: '${mem@key}' }")
			.start();
		KeyStore keys = this.app.bean(SslBundles.class).getBundle("web").getStores().getKeyStore();
		assertThat(keys.isKeyEntry(keys.aliases().nextElement())).isTrue();
	}

	@Strict
	@ConfigurationProperties("tls")
	record Tls(X509Certificate certificate, List<X509Certificate> chain, PrivateKey key) {
	}

	@ImportAutoConfiguration(SslAutoConfiguration.class)
	static class Ssl {

	}

}
