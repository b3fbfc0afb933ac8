package example.bookshop;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;

import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

import org.springframework.http.HttpHeaders;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

/** The bookshop in a JVM of its own, on a free loopback port. */
final class BookshopProcess implements AutoCloseable {

	/** Only a bound on a hang: nothing is expected to take this long. */
	private static final Duration PATIENCE = Duration.ofMinutes(5);

	private static final Pattern READY = Pattern.compile("Tomcat started on port (\\d+).*ACCEPTING_TRAFFIC",
			Pattern.DOTALL);

	private static final String OPERATOR = "Basic " + HttpHeaders.encodeBasicAuth("operator", "local-only", null);

	private static final HttpClient CLIENT = HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

	private final Path log;

	private final Process process;

	/** Launches the JVM and returns at once. The first request waits for the start. */
	BookshopProcess(ClassPath classPath, Path directory, String... arguments) throws IOException {
		List<String> command = new ArrayList<>(
				List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString(), "-XX:TieredStopAtLevel=1",
						"-XX:+UseSerialGC", "-Duser.home=" + directory, "-cp", classPath.asArgument(),
						BookshopApplication.class.getName(), "--server.port=0",
						"--logging.level.org.springframework.boot.availability=debug"));
		command.addAll(List.of(arguments));
		this.log = Files.createTempFile(directory, "bookshop", ".log");
		ProcessBuilder builder = new ProcessBuilder(command).directory(directory.toFile())
			.redirectErrorStream(true)
			.redirectOutput(this.log.toFile());
		builder.environment().clear();
		builder.environment().put("SOPS_AGE_KEY_FILE", Path.of("demo-age-key.txt").toAbsolutePath().toString());
		this.process = builder.start();
	}

	String output() throws IOException {
		return new String(Files.readAllBytes(this.log), StandardCharsets.UTF_8);
	}

	/** Waits for the start to fail, and gives all that was printed. */
	String failedStart() throws IOException {
		assertThat(awaitPort()).as("the port of a start that should fail").isEmpty();
		assertThat(this.process.exitValue()).as("the exit code").isNotZero();
		return output();
	}

	/** Gives the body of an answer that must be 200. */
	String get(String path) throws Exception {
		return body(send("GET", path), 200);
	}

	JsonNode getJson(String path) throws Exception {
		return JsonMapper.shared().readTree(get(path));
	}

	JsonNode post(String path, int expectedStatus) throws Exception {
		return JsonMapper.shared().readTree(body(send("POST", path), expectedStatus));
	}

	private String body(HttpResponse<String> response, int expectedStatus) throws IOException {
		assertThat(response.statusCode())
			.as("the status of %s, which answered %s%n%s", response.uri().getPath(), response.body(), output())
			.isEqualTo(expectedStatus);
		return response.body();
	}

	private HttpResponse<String> send(String method, String path) throws Exception {
		Optional<String> port = awaitPort();
		assertThat(port).as("the port of the application%n%s", output()).isPresent();
		HttpRequest request = HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port.get() + path))
			.method(method, HttpRequest.BodyPublishers.noBody())
			.header("Authorization", OPERATOR)
			.header("Content-Type", "application/json")
			.timeout(PATIENCE)
			.build();
		return CLIENT.send(request, HttpResponse.BodyHandlers.ofString());
	}

	/** Gives nothing if the JVM ended before the application was ready. */
	private Optional<String> awaitPort() throws IOException {
		await().atMost(PATIENCE).until(() -> port().isPresent() || !this.process.isAlive());
		return port();
	}

	private Optional<String> port() throws IOException {
		return READY.matcher(output()).results().map((match) -> match.group(1)).findFirst();
	}

	@Override
	public void close() throws InterruptedException {
		this.process.destroy();
		if (!this.process.waitFor(30, TimeUnit.SECONDS)) {
			this.process.destroyForcibly().waitFor();
		}
	}

}
