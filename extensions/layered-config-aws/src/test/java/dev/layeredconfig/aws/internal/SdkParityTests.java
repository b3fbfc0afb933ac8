package dev.layeredconfig.aws.internal;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.lang.reflect.Proxy;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;

import dev.layeredconfig.spi.LoadContext;
import dev.layeredconfig.spi.SourceException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import software.amazon.awssdk.http.SdkHttpClient;
import software.amazon.awssdk.http.urlconnection.UrlConnectionHttpClient;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.services.secretsmanager.endpoints.SecretsManagerEndpointProvider;

import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.source.MapConfigurationPropertySource;
import org.springframework.core.io.DefaultResourceLoader;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

/** What the SDK's own client does for Secrets Manager beyond an ordinary call. */
class SdkParityTests {

	private static final String REFERENCE = "a=${aws-sm@key|default=absent}";

	@RegisterExtension
	final App app = new App();

	private volatile Duration awsIsAhead = Duration.ZERO;

	@ParameterizedTest
	@CsvSource({ "eu-west-1,false", "us-east-1,true", "cn-north-1,false", "us-gov-west-1,true" })
	void dualStackEndpointIsTheSdksOwn(String name, boolean fips) {
		this.app.system("aws.useDualstackEndpoint", "true");
		this.app.system("aws.useFipsEndpoint", String.valueOf(fips));
		Region region = Region.of(name);
		Service.Setup setup = new Service.Setup(null, region, null, null, null);
		assertThat(JsonApi.SECRETS_MANAGER.endpoint(region, setup).getHost())
			.isEqualTo(SecretsManagerEndpointProvider.defaultProvider()
				.resolveEndpoint((parameters) -> parameters.region(region).useDualStack(true).useFips(fips))
				.join()
				.url()
				.getHost());
	}

	@Test
	void callToASilentEndpointEndsWithTheDeadline() throws IOException {
		LoadContext context = (LoadContext) Proxy.newProxyInstance(getClass().getClassLoader(),
				new Class<?>[] { LoadContext.class },
				(proxy, method, arguments) -> method.getName().equals("remaining") ? Duration.ofMillis(300) : null);
		Region region = Region.EU_WEST_1;
		SdkHttpClient http = UrlConnectionHttpClient.create();
		AwsSettings keys = new Binder(new MapConfigurationPropertySource(
				Map.of("aws.access-key-id", "AKID", "aws.secret-access-key", "hush")))
			.bindOrCreate("aws", AwsSettings.class);
		try (ServerSocket silent = new ServerSocket(0, 10, InetAddress.getByName("127.0.0.1"));
				SignedClient client = new SignedClient(JsonApi.SECRETS_MANAGER,
						new Service.Setup(URI.create("http://127.0.0.1:" + silent.getLocalPort()), region, null,
								new Credentials(keys, null, http, region, context), http))) {
			// Left to the socket's own time-out, it would throw an I/O error.
			assertThatExceptionOfType(SourceException.class)
				.isThrownBy(() -> client.post("GetSecretValue", new byte[2], region, context))
				.withMessageContaining("layered-config.timeout");
		}
	}

	@Test
	void interceptorsOnTheClassPathBringTheSdksClient(@TempDir Path directory) throws IOException {
		Path handlers = Files.createDirectories(directory.resolve("software/amazon/awssdk/global/handlers"));
		Files.createFile(handlers.resolve("execution.interceptors"));
		List<String> invocations = headers("amz-sdk-invocation-id");
		new FakeSecrets(this.app.aws).put("key", "value");
		try (URLClassLoader loader = new URLClassLoader(new URL[] { directory.toUri().toURL() },
				getClass().getClassLoader())) {
			this.app.application.setResourceLoader(new DefaultResourceLoader(loader));
			assertThat(this.app.start(REFERENCE).getProperty("a")).isEqualTo("value");
		}
		assertThat(invocations).singleElement().isNotNull();
	}

	@Test
	void requestNamesTheSdk() {
		List<String> agents = headers("User-Agent");
		new FakeSecrets(this.app.aws).put("key", "value");
		this.app.start(REFERENCE);
		assertThat(agents).singleElement().asString().startsWith("aws-sdk-java/");
	}

	/** Collects one header of each request from now on. */
	private List<String> headers(String name) {
		List<String> values = new CopyOnWriteArrayList<>();
		this.app.aws.gate = (call) -> {
			values.add(call.exchange().getRequestHeaders().getFirst(name));
			return null;
		};
		return values;
	}

	@ParameterizedTest
	@CsvSource({ "503,{\"message\":\"Serv", "429,{slow down}" })
	void passingFailureIsRetriedThoughItsBodyIsBrokenJson(int status, String body) {
		new FakeSecrets(this.app.aws).put("key", "value");
		answerOnce(status, body);
		assertThat(this.app.start(REFERENCE).getProperty("a")).isEqualTo("value");
	}

	@ParameterizedTest
	@ValueSource(strings = { "\n{\"__type\":\"ResourceNotFoundException\"}", "{\"code\":\"ResourceNotFoundException\"}",
			"{\"__type\":\"aws#ResourceNotFoundException:http://aws.test/#docs\"}" })
	void errorCodeIsFoundInEachOfItsForms(String body) {
		answerOnce(400, body);
		assertThat(this.app.start(REFERENCE).getProperty("a")).isEqualTo("absent");
	}

	private void answerOnce(int status, String body) {
		AtomicBoolean answered = new AtomicBoolean();
		this.app.aws.gate = (call) -> {
			if (answered.getAndSet(true)) {
				return null;
			}
			call.exchange().sendResponseHeaders(status, body.length());
			call.exchange().getResponseBody().write(body.getBytes(StandardCharsets.UTF_8));
			// Keeps the stand-in from adding its own answer.
			throw new InterruptedException();
		};
	}

	@Test
	void reloadRecoversOnceAwsHasShownThatTheClockIsWrong() throws IOException {
		// The JDK's HTTP server would overwrite the Date header.
		try (ServerSocket server = new ServerSocket(0, 10, InetAddress.getByName("127.0.0.1"))) {
			new Thread(() -> checkSigningTimes(server)).start();
			this.app.start(REFERENCE, "layered-config.aws.endpoint=http://127.0.0.1:" + server.getLocalPort());
			this.awsIsAhead = Duration.ofMinutes(20);
			this.app.config().reload();
			assertThat(this.app.config().reload().problems()).isEmpty();
		}
	}

	private void checkSigningTimes(ServerSocket server) {
		while (!server.isClosed()) {
			try (Socket socket = server.accept()) {
				OffsetDateTime signed = OffsetDateTime.parse(readHeaders(socket).get("x-amz-date"),
						DateTimeFormatter.ofPattern("yyyyMMdd'T'HHmmssX"));
				OffsetDateTime now = OffsetDateTime.now(ZoneOffset.UTC).plus(this.awsIsAhead);
				boolean fresh = Duration.between(signed, now).abs().toMinutes() < 5;
				String body = fresh ? "{\"SecretString\":\"value\"}" : "{\"__type\":\"InvalidSignatureException\"}";
				socket.getOutputStream()
					.write("HTTP/1.1 %s\r\nConnection: close\r\nDate: %s\r\nContent-Length: %d\r\n\r\n%s"
						.formatted(fresh ? "200 OK" : "400 Bad Request",
								DateTimeFormatter.RFC_1123_DATE_TIME.format(now), body.length(), body)
						.getBytes(StandardCharsets.UTF_8));
			}
			catch (IOException ex) {
				// The test has closed the server.
			}
		}
	}

	private static Map<String, String> readHeaders(Socket socket) throws IOException {
		BufferedReader request = new BufferedReader(
				new InputStreamReader(socket.getInputStream(), StandardCharsets.UTF_8));
		request.readLine();
		Map<String, String> headers = new HashMap<>();
		for (String line = request.readLine(); !line.isEmpty(); line = request.readLine()) {
			String[] parts = line.split(": ", 2);
			headers.put(parts[0].toLowerCase(Locale.ROOT), parts[1]);
		}
		request.skip(Long.parseLong(headers.get("content-length")));
		return headers;
	}

}
