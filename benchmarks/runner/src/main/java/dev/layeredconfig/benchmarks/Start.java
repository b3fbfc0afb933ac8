package dev.layeredconfig.benchmarks;

import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;

import dev.layeredconfig.benchmarks.apps.Launcher;

import org.springframework.util.Assert;

/**
 * One way to start an application in a new JVM.
 *
 * @param properties its {@code application.properties}
 * @param options the JVM's
 */
record Start(String classPath, String main, String properties, List<String> options, List<String> arguments) {

	/** No SDK may find real credentials, or ask a metadata address. */
	private static final Map<String, String> VARIABLES = Map.of("LANG", "C.UTF-8", "AWS_ACCESS_KEY_ID", "fake",
			"AWS_SECRET_ACCESS_KEY", "fake", "AWS_REGION", "eu-west-1", "AWS_EC2_METADATA_DISABLED", "true",
			"NO_GCE_CHECK", "true", "AZURE_TOKEN_CREDENTIALS", "EnvironmentCredential", "VAULT_TOKEN", "fake");

	/**
	 * Starts one of the benchmarks' applications on one of the modules in
	 * {@code classpaths}.
	 */
	static Start of(String libraries, Class<?> main, String properties) {
		return new Start(classPathOf(Path.of("classpaths", libraries)), main.getName(), properties, List.of(),
				List.of());
	}

	static String classPathOf(Path module) {
		try {
			return Files.readString(module.resolve("target/classpath.txt"));
		}
		catch (IOException ex) {
			throw new UncheckedIOException(ex);
		}
	}

	Start withOptions(List<String> others) {
		return new Start(this.classPath, this.main, this.properties, others, this.arguments);
	}

	Cost run() throws IOException, InterruptedException {
		Path directory = Objects.requireNonNull(Scratch.write("application.properties", this.properties).getParent());
		List<String> command = new ArrayList<>(List.of(
				Path.of(System.getProperty("java.home"), "bin", "java").toString(), "-Duser.home=" + directory, "-cp",
				Path.of("runner/target/classes").toAbsolutePath() + File.pathSeparator + this.classPath));
		command.addAll(this.options);
		command.addAll(List.of(Launcher.class.getName(), this.main));
		command.addAll(this.arguments);
		ProcessBuilder builder = new ProcessBuilder(command).directory(directory.toFile()).redirectErrorStream(true);
		builder.environment().clear();
		builder.environment().putAll(VARIABLES);
		long start = System.nanoTime();
		Process process = builder.start();
		StringBuilder output = new StringBuilder();
		try (BufferedReader lines = process.inputReader()) {
			for (String line = lines.readLine(); line != null
					&& !line.equals(Launcher.READY); line = lines.readLine()) {
				output.append(line).append('\n');
			}
			double millis = (System.nanoTime() - start) / 1e6;
			long[] spent = lines.lines().filter((line) -> line.matches("\\d+")).mapToLong(Long::parseLong).toArray();
			Assert.state(process.waitFor() == 0 && spent.length == 2,
					() -> "The application did not start:\n" + output);
			return new Cost(millis, spent[0], spent[1]);
		}
	}

	/**
	 * What it took from launching the JVM until the application was ready.
	 *
	 * @param cpuMillis the time of all threads, the JIT compiler's included
	 */
	record Cost(double millis, double cpuMillis, double classes) {
	}

}
