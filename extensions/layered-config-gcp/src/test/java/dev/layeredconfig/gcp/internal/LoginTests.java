package dev.layeredconfig.gcp.internal;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Scanner;
import java.util.concurrent.FutureTask;

import com.google.api.client.http.HttpTransport;
import com.google.api.client.testing.http.MockHttpTransport;
import com.google.api.client.testing.http.MockLowLevelHttpResponse;
import com.google.auth.oauth2.ComputeEngineCredentials;
import com.google.auth.oauth2.GoogleCredentials;
import dev.layeredconfig.Problem.Kind;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

import static org.assertj.core.api.Assertions.assertThat;

/** The names under {@code .test} can be reached only through the loopback proxies. */
class LoginTests extends GcpApplication {

	private static final String REFERENCE = "a=${sm@db|default=x}";

	@Test
	void laptopUsesGcloudsLoginAndActiveProject() throws IOException {
		Path gcloud = this.keyFile.getParent();
		Files.writeString(gcloud.resolve("application_default_credentials.json"),
				"""
						{"type": "authorized_user", "client_id": "1", "client_secret": "1", "refresh_token": "1", "token_uri": "%s/token"}
						"""
					.formatted(this.google.url()));
		Files.writeString(gcloud.resolve("active_config"), "work\n");
		Files.writeString(Files.createDirectory(gcloud.resolve("configurations")).resolve("config_work"),
				"[billing]\nproject = other\n[core]\naccount = me\nproject = shop\n");
		this.settings.remove("layered-config.gcp.credentials-file");
		this.variables.put("GOOGLE_CLOUD_QUOTA_PROJECT", "payer");
		// Whatever the library makes of token_uri, no call leaves the machine.
		this.variables.put("HTTPS_PROXY", this.google.url());
		this.google.secret("db", "found");
		assertThat(start(REFERENCE).getProperty("a")).isEqualTo("found");
		assertThat(this.google.quotaProjects).containsExactly("payer");
	}

	@Test
	void tokenIsFetchedThroughTheProxy() throws IOException {
		Files.writeString(this.keyFile,
				this.google.serviceAccount("shop").replace(this.google.url(), "http://login.test"));
		this.settings.remove("layered-config.gcp.credentials-file");
		this.variables
			.putAll(Map.of("GOOGLE_APPLICATION_CREDENTIALS", this.keyFile.toString(), "HTTP_PROXY", this.google.url()));
		this.google.secret("db", "found");
		assertThat(start(REFERENCE).getProperty("a")).isEqualTo("found");
	}

	@ParameterizedTest
	@ValueSource(booleans = { true, false })
	void httpsIsTunnelledAndARefusalIsExplained(boolean forTheToken) throws Exception {
		callThroughTheProxy(forTheToken);
		try (ServerSocket proxy = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
			FutureTask<String> tunnel = new FutureTask<>(() -> {
				try (Socket socket = proxy.accept()) {
					String head = new Scanner(socket.getInputStream()).useDelimiter("\r\n\r\n").next();
					socket.getOutputStream().write("HTTP/1.1 403 No\r\n\r\n".getBytes());
					return head;
				}
			});
			new Thread(tunnel).start();
			this.variables.put("HTTPS_PROXY", "127.0.0.1:" + proxy.getLocalPort());
			assertFails(Kind.DENIED, "the proxy refuses", REFERENCE);
			assertThat(tunnel.get()).startsWith("CONNECT google.test:443 ");
		}
	}

	@ParameterizedTest
	@CsvSource({ "500, UNREACHABLE", "429, UNREACHABLE", "404, DENIED" })
	void metadataServersOutageIsTransient(int status, Kind kind) {
		HttpTransport metadata = new MockHttpTransport.Builder()
			.setLowLevelHttpResponse(new MockLowLevelHttpResponse().setStatusCode(status))
			.build();
		this.application.addBootstrapRegistryInitializer((registry) -> registry.register(GoogleCredentials.class,
				(unused) -> ComputeEngineCredentials.newBuilder().setHttpTransportFactory(() -> metadata).build()));
		assertFails(kind, "token", REFERENCE, "layered-config.gcp.project=shop", "layered-config.timeout=2s");
	}

	@ParameterizedTest
	@ValueSource(booleans = { true, false })
	void proxyThatCannotBeReachedIsNamed(boolean forTheToken) throws IOException {
		callThroughTheProxy(forTheToken);
		try (Socket notListening = new Socket()) {
			notListening.bind(new InetSocketAddress("127.0.0.1", 0));
			String proxy = "127.0.0.1:" + notListening.getLocalPort();
			this.variables.put("HTTPS_PROXY", "http://me:" + FakeGoogle.MARKER + "@" + proxy);
			assertFails(Kind.UNREACHABLE, "through the proxy " + proxy, REFERENCE);
		}
	}

	@Test
	void gcloudsLoginIsLookedForWhereGooglesLibraryLooks(@TempDir Path home) throws IOException {
		Path file = Files.createFile(Files.createDirectories(home.resolve(".config/gcloud"))
			.resolve("application_default_credentials.json"));
		String before = System.setProperty("user.home", home.toString());
		try {
			assertThat(new Gcloud(
					Map.of("HOME", home.resolve("other").toString(), "APPDATA", home.resolve(".config").toString()))
				.credentialsFile()).contains(file);
		}
		finally {
			System.setProperty("user.home", before);
		}
	}

	private void callThroughTheProxy(boolean forTheToken) throws IOException {
		if (forTheToken) {
			Files.writeString(this.keyFile,
					this.google.serviceAccount("shop").replace(this.google.url(), "https://google.test"));
		}
		else {
			this.settings.put("layered-config.gcp.endpoint", "google.test");
		}
	}

}
