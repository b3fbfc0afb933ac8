package dev.layeredconfig.internal.format;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Runs a class's assertions in a JVM of its own, with no variable but {@code LANG=C}.
 */
final class ForkedJvm {

	private ForkedJvm() {
	}

	static void assertPasses(Class<?> main, Path directory, String... options)
			throws IOException, InterruptedException {
		List<String> command = new ArrayList<>(List.of(System.getProperty("java.home") + "/bin/java", "-cp",
				System.getProperty("java.class.path"), "-XX:TieredStopAtLevel=1"));
		command.addAll(List.of(options));
		command.add(main.getName());
		Path output = directory.resolve("output.txt");
		ProcessBuilder builder = new ProcessBuilder(command).directory(directory.toFile())
			.redirectErrorStream(true)
			.redirectOutput(output.toFile());
		builder.environment().clear();
		builder.environment().put("LANG", "C");
		Process process = builder.start();
		try {
			boolean passed = process.waitFor(3, TimeUnit.MINUTES) && process.exitValue() == 0;
			assertThat(passed).as(Files.readString(output)).isTrue();
		}
		finally {
			process.destroyForcibly();
		}
	}

}
