package dev.layeredconfig.scenario;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

import static org.assertj.core.api.Assertions.assertThat;

/** What another JVM on this class path printed, and how it ended. */
record Jvm(int exit, String out, String err) {

	static Process start(Path directory, Map<String, String> variables, Class<?> main, String... args)
			throws IOException {
		return start(directory, variables, List.of("-cp", System.getProperty("java.class.path")), main, args);
	}

	private static Process start(Path directory, Map<String, String> variables, List<String> options, Class<?> main,
			String... args) throws IOException {
		List<String> command = new ArrayList<>(
				List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString(), "-Xmx192m",
						"-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"));
		command.addAll(options);
		command.add(main.getName());
		command.addAll(List.of(args));
		ProcessBuilder builder = new ProcessBuilder(command).directory(directory.toFile())
			.redirectOutput(directory.resolve("out.txt").toFile())
			.redirectError(directory.resolve("err.txt").toFile());
		builder.environment().putAll(variables);
		return builder.start();
	}

	static Jvm run(Path directory, Map<String, String> variables, Class<?> main, String... args) {
		return run(directory, variables, List.of("-cp", System.getProperty("java.class.path")), main, args);
	}

	/** Runs with options for the JVM, which include the class path. */
	static Jvm run(Path directory, Map<String, String> variables, List<String> options, Class<?> main, String... args) {
		return App.io(() -> {
			Process process = start(directory, variables, options, main, args);
			try {
				assertThat(process.waitFor(3, TimeUnit.MINUTES)).as("ended").isTrue();
			}
			finally {
				process.destroyForcibly();
			}
			return new Jvm(process.exitValue(), Files.readString(directory.resolve("out.txt")),
					Files.readString(directory.resolve("err.txt")));
		});
	}

}
