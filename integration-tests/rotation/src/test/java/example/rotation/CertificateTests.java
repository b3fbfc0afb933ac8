package example.rotation;

import java.security.KeyStore;
import java.security.cert.X509Certificate;
import java.util.List;

import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.TrustManagerFactory;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import org.springframework.boot.WebApplicationType;
import org.springframework.boot.web.server.WebServer;
import org.springframework.boot.web.server.context.WebServerApplicationContext;

import static org.assertj.core.api.Assertions.assertThat;

/** The certificate that a TLS client gets from the web server. */
class CertificateTests extends Scenario {

	private static final String BUNDLE = "spring.ssl.bundle.pem.web";

	private static final Identity FIRST = io(() -> Identity.create("first", "EC"));

	private static final Identity SECOND = io(() -> Identity.create("second", "EC"));

	private static final Identity THIRD = io(() -> Identity.create("third", "RSA"));

	private void store(String certificate, String key) {
		write("tls.crt", certificate);
		write("tls.key", key);
	}

	private WebServer serve(String server, String step, String more) {
		this.web = server.equals("Tomcat") ? WebApplicationType.SERVLET : WebApplicationType.REACTIVE;
		store(FIRST.certificatePem(), FIRST.keyPem());
		configure("server.address=127.0.0.1", "server.port=0", "server.ssl.bundle=web", "server.shutdown=immediate",
				BUNDLE + ".keystore.certificate=${file@{dir}/tls.crt" + step + "}",
				BUNDLE + ".keystore.private-key=${file@{dir}/tls.key" + step + "}",
				"spring.autoconfigure.exclude=org.springframework.boot.jdbc.autoconfigure.DataSourceAutoConfiguration,"
						+ "org.springframework.boot.tomcat.autoconfigure.reactive.TomcatReactiveWebServerAutoConfiguration",
				more);
		start();
		WebServer started = ((WebServerApplicationContext) this.context).getWebServer();
		assertThat(started.getClass().getSimpleName()).startsWith(server);
		return started;
	}

	/** Each handshake has a context of its own, so that no session is resumed. */
	private X509Certificate handshake(WebServer server) throws Exception {
		KeyStore trusted = KeyStore.getInstance("JKS");
		trusted.load(null, null);
		for (Identity identity : List.of(FIRST, SECOND, THIRD)) {
			trusted.setCertificateEntry(identity.certificate().getSubjectX500Principal().getName(),
					identity.certificate());
		}
		TrustManagerFactory trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
		trust.init(trusted);
		SSLContext tls = SSLContext.getInstance("TLS");
		tls.init(null, trust.getTrustManagers(), null);
		try (SSLSocket socket = (SSLSocket) tls.getSocketFactory().createSocket("127.0.0.1", server.getPort())) {
			socket.setSoTimeout(60_000);
			socket.startHandshake();
			return (X509Certificate) socket.getSession().getPeerCertificates()[0];
		}
	}

	@ParameterizedTest
	@CsvSource({ "Tomcat,''", "Tomcat,|to-file", "Netty,''", "Netty,|to-file" })
	void newCertificateIsServedWithNoFailedHandshakeAndABadOneIsRejected(String name, String step) throws Exception {
		WebServer server = serve(name, step, "");
		try (Traffic handshakes = new Traffic(2, () -> handshake(server))) {
			handshakes.awaitAnswer(FIRST.certificate());
			assertRejected(SECOND.certificatePem(), FIRST.keyPem(), "does not belong to its certificate");
			assertRejected(FIRST.certificatePem(), THIRD.keyPem(), "does not belong to its certificate");
			assertRejected("garbage", FIRST.keyPem(), step.isEmpty() ? "neither PEM text nor" : "does not load");
			assertRejected(FIRST.certificatePem(), FIRST.keyPem().replaceFirst("\n.{8}", "\n"), "does not load");
			assertThat(handshake(server)).isEqualTo(FIRST.certificate());

			for (Identity next : List.of(SECOND, THIRD, FIRST)) {
				store(next.certificatePem(), next.keyPem());
				assertThat(reloadFully().changedKeys()).hasSize(2);
				assertThat(handshake(server)).isEqualTo(next.certificate());
				handshakes.awaitAnswer(next.certificate());
			}
		}
	}

	private void assertRejected(String certificate, String key, String reason) {
		store(certificate, key);
		assertThat(reload().problems()).singleElement().satisfies((problem) -> {
			assertThat(problem.key()).isEqualTo(BUNDLE);
			assertThat(problem.message()).contains(reason);
		});
	}

	@Test
	void certificateWaitsForARestartWhenFollowingIsOff() throws Exception {
		WebServer server = serve("Tomcat", "", "layered-config.follow.ssl=false");
		store(SECOND.certificatePem(), SECOND.keyPem());
		assertThat(reload().needsRestart()).containsExactly(BUNDLE + ".keystore.certificate",
				BUNDLE + ".keystore.private-key");
		assertThat(handshake(server)).isEqualTo(FIRST.certificate());
	}

}
