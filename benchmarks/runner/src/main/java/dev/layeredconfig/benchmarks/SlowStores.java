package dev.layeredconfig.benchmarks;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPairGenerator;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

import javax.net.ssl.SSLContext;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;

import org.springframework.boot.ssl.SslBundle;
import org.springframework.boot.ssl.jks.JksSslStoreBundle;
import org.springframework.boot.ssl.jks.JksSslStoreDetails;
import org.springframework.util.Assert;

/**
 * The four stores on loopback, each taking 30 ms for a request. Entra ID is there too,
 * over TLS, since Microsoft's library accepts nothing else.
 */
final class SlowStores implements AutoCloseable {

	private static final Pattern NAME = Pattern.compile("secret\\d+");

	private static final String PASSWORD = "throw-away";

	private final ExecutorService threads = Executors.newCachedThreadPool();

	private final Path keyStore = Scratch.write("loopback.p12", "");

	private final HttpServer plain;

	private final HttpsServer secure;

	SlowStores() throws IOException, InterruptedException {
		System.setProperty("sun.net.httpserver.nodelay", "true");
		InetSocketAddress loopback = new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);
		this.plain = HttpServer.create(loopback, 128);
		this.secure = HttpsServer.create(loopback, 128);
		this.secure.setHttpsConfigurator(new HttpsConfigurator(selfSigned()));
		for (HttpServer server : List.of(this.plain, this.secure)) {
			server.setExecutor(this.threads);
			server.createContext("/", SlowStores::answer);
			server.start();
		}
	}

	private SSLContext selfSigned() throws IOException, InterruptedException {
		Files.delete(this.keyStore);
		Process keytool = new ProcessBuilder(Path.of(System.getProperty("java.home"), "bin", "keytool").toString(),
				"-genkeypair", "-keyalg", "EC", "-dname", "CN=loopback", "-ext", "san=ip:127.0.0.1", "-keystore",
				this.keyStore.toString(), "-storepass", PASSWORD)
			.start();
		Assert.state(keytool.waitFor() == 0, "keytool failed");
		return SslBundle
			.of(new JksSslStoreBundle(
					JksSslStoreDetails.forLocation(this.keyStore.toUri().toString()).withPassword(PASSWORD), null))
			.createSslContext();
	}

	String url() {
		return "http://127.0.0.1:" + this.plain.getAddress().getPort();
	}

	String secureUrl() {
		return "https://127.0.0.1:" + this.secure.getAddress().getPort();
	}

	/** Returns the options with which a JVM trusts {@link #secureUrl}. */
	List<String> trustOptions() {
		return List.of("-Djavax.net.ssl.trustStore=" + this.keyStore, "-Djavax.net.ssl.trustStorePassword=" + PASSWORD);
	}

	/** Returns a service account's key file, whose logins come here. */
	Path googleCredentials() throws NoSuchAlgorithmException {
		byte[] key = KeyPairGenerator.getInstance("RSA").generateKeyPair().getPrivate().getEncoded();
		return Scratch.write("account.json",
				"""
						{"type":"service_account","client_id":"1","client_email":"shop@example.com","private_key_id":"1","token_uri":"%s/token",
						"private_key":"-----BEGIN PRIVATE KEY-----\\n%s\\n-----END PRIVATE KEY-----\\n"}"""
					.formatted(url(), Base64.getEncoder().encodeToString(key)));
	}

	private static void answer(HttpExchange exchange) throws IOException {
		String target = exchange.getRequestHeaders().getFirst("X-Amz-Target");
		String body = new String(exchange.getRequestBody().readAllBytes(), StandardCharsets.UTF_8);
		byte[] reply = ((target != null) ? aws(target, body) : others(exchange.getRequestURI().getPath()))
			.getBytes(StandardCharsets.UTF_8);
		try (exchange) {
			Thread.sleep(30);
			exchange.getResponseHeaders()
				.set("Content-Type", (target != null) ? "application/x-amz-json-1.1" : "application/json");
			exchange.sendResponseHeaders(200, reply.length);
			exchange.getResponseBody().write(reply);
		}
		catch (InterruptedException ex) {
			Thread.currentThread().interrupt();
		}
	}

	private static String aws(String target, String body) {
		String values = NAME.matcher(body)
			.results()
			.map((name) -> """
					{"ARN":"arn:aws:secretsmanager:eu-west-1:111122223333:secret:%1$s-AbC123","Name":"%1$s","VersionId":"1","SecretString":"value"}"""
				.formatted(name.group()))
			.collect(Collectors.joining(","));
		return target.contains("Batch") ? "{\"SecretValues\":[" + values + "],\"Errors\":[]}" : values;
	}

	private static String others(String path) {
		String name = NAME.matcher(path).results().map(MatchResult::group).findFirst().orElse("");
		if (path.startsWith("/v1/sys/")) {
			return """
					{"data":{"path":"secret/","type":"kv","options":{"version":"2"}}}""";
		}
		if (path.startsWith("/v1/auth/")) {
			return """
					{"data":{"id":"fake","ttl":0,"renewable":false,"type":"service"}}""";
		}
		if (path.startsWith("/v1/secret/")) {
			return """
					{"data":{"data":{"%s":"value"},"metadata":{"version":1}}}""".formatted(name);
		}
		if (path.startsWith("/v1/projects/")) {
			return """
					{"name":"projects/1/secrets/%s/versions/1","payload":{"data":"dmFsdWU="}}""".formatted(name);
		}
		return path.startsWith("/secrets/") ? """
				{"id":"https://shop.vault.azure.net/secrets/%s/1","value":"value","attributes":{"enabled":true}}"""
			.formatted(name) : """
					{"access_token":"fake","token_type":"Bearer","expires_in":3600}""";
	}

	@Override
	public void close() {
		this.plain.stop(0);
		this.secure.stop(0);
		this.threads.shutdownNow();
	}

}
