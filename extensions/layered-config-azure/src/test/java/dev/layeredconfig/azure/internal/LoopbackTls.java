package dev.layeredconfig.azure.internal;

import java.io.IOException;
import java.net.Proxy;
import java.net.ProxySelector;
import java.net.SocketAddress;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.List;

import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * A throw-away certificate for 127.0.0.1 and two names behind {@link FakeProxy}, since
 * Azure logs in over HTTPS only. It also makes the JVM refuse every other host.
 */
final class LoopbackTls {

	static final SSLContext CONTEXT = create();

	private LoopbackTls() {
	}

	private static SSLContext create() {
		try {
			Path file = Path.of("target", "loopback.p12");
			Files.deleteIfExists(file);
			String keytool = Path.of(System.getProperty("java.home"), "bin", "keytool").toString();
			new ProcessBuilder(keytool, "-genkeypair", "-keyalg", "EC", "-dname", "CN=test", "-ext",
					"san=ip:127.0.0.1,dns:login.cloud.test,dns:shop.vault.cloud.test", "-storepass", "changeit",
					"-keystore", file.toString())
				.start()
				.waitFor();
			KeyStore store = KeyStore.getInstance(file.toFile(), "changeit".toCharArray());
			KeyManagerFactory keys = KeyManagerFactory.getInstance("SunX509");
			keys.init(store, "changeit".toCharArray());
			TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
			trust.init(store);
			SSLContext context = SSLContext.getInstance("TLS");
			context.init(keys.getKeyManagers(), trust.getTrustManagers(), null);
			System.setProperty("jdk.http.auth.tunneling.disabledSchemes", "");
			SSLContext.setDefault(context);
			ProxySelector.setDefault(new LoopbackOnly());
			return context;
		}
		catch (IOException | GeneralSecurityException | InterruptedException ex) {
			throw new IllegalStateException(ex);
		}
	}

	private static final class LoopbackOnly extends ProxySelector {

		@Override
		public List<Proxy> select(URI uri) {
			assertThat(uri.getHost()).matches("127\\.0\\.0\\.1|.*\\.cloud\\.test");
			return List.of(Proxy.NO_PROXY);
		}

		@Override
		public void connectFailed(URI uri, SocketAddress address, IOException failure) {
		}

	}

}
