package dev.layeredconfig.sample;

import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

/** The packaged sample, run as its own process in some directory. */
final class Jar implements AutoCloseable {

	private static final Pattern PORT = Pattern.compile("started on port (\\d+)");

	private final Path out;

	private final Path err;

	private final Process process;

	Jar(Path dir, Map<String, String> variables, String... args) throws IOException {
		this.out = Files.createTempFile(dir, "out", ".log");
		this.err = Files.createTempFile(dir, "err", ".log");
		List<String> command = new ArrayList<>(
				List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString(), "-XX:TieredStopAtLevel=1",
						"-jar", Path.of("target/sample-app.jar").toAbsolutePath().toString(), "--server.port=0"));
		command.addAll(List.of(args));
		ProcessBuilder builder = new ProcessBuilder(command).directory(dir.toFile())
			.redirectOutput(this.out.toFile())
			.redirectError(this.err.toFile());
		builder.environment().keySet().removeIf((name) -> name.matches("(ACME|SHOP|SPRING|SOPS|DATABASE)_.*"));
		builder.environment().putAll(variables);
		this.process = builder.start();
	}

	int exitCode() throws InterruptedException {
		assertThat(this.process.waitFor(2, TimeUnit.MINUTES)).as("the process has ended").isTrue();
		return this.process.exitValue();
	}

	String output() throws IOException {
		return Files.readString(this.out);
	}

	String everything() throws IOException {
		return output() + Files.readString(this.err);
	}

	String get(String path) throws IOException {
		return send("GET", path);
	}

	String send(String method, String path) throws IOException {
		await().atMost(Duration.ofMinutes(2))
			.until(() -> output().contains("Started ShopApplication") || !this.process.isAlive());
		Matcher port = PORT.matcher(output());
		assertThat(port.find()).as(everything()).isTrue();
		HttpURLConnection request = (HttpURLConnection) URI.create("http://127.0.0.1:" + port.group(1) + path)
			.toURL()
			.openConnection();
		request.setRequestMethod(method);
		try (InputStream body = request.getInputStream()) {
			return new String(body.readAllBytes(), StandardCharsets.UTF_8);
		}
	}

	@Override
	public void close() {
		this.process.destroyForcibly().onExit().join();
	}

}
