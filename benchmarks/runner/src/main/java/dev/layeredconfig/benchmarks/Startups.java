package dev.layeredconfig.benchmarks;

import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

import dev.layeredconfig.benchmarks.apps.Empty;
import dev.layeredconfig.benchmarks.apps.OneRecord;
import dev.layeredconfig.benchmarks.apps.TwentyRecords;

/** Starts pairs of applications in turn, each in a new JVM, and compares the medians. */
final class Startups {

	private final int rounds;

	Startups(boolean smoke) {
		this.rounds = smoke ? 1 : 21;
	}

	void measure(Table table) throws IOException, InterruptedException {
		String parts = TwentyRecords.properties(8) + "show=part0.name";
		compare(table, "Start-up with no layers and no record", new Start("starter", Empty.class, parts),
				"without the library", new Start("boot", Empty.class, parts), 1.03);
		compare(table, "Start-up with no layers, 1 validated record", new Start("starter", OneRecord.class, parts),
				"without the library", new Start("boot", OneRecord.class, parts), 1.03);
		compare(table, "Start-up with no layers, 20 validated records",
				new Start("starter", TwentyRecords.class, parts), "without the library",
				new Start("boot", TwentyRecords.class, parts), 1.03);
		sops(table);
		aws(table);
		table.add("Jars that AWS support adds", added("aws", "starter"), "Spring Cloud AWS", added("cloud-aws", "bare"),
				0.5);
	}

	private void sops(Table table) throws IOException, InterruptedException {
		String yaml = new Decryption().ours()
			.stream()
			.map((entry) -> "'" + entry.key() + "': '" + entry.text() + "'\n")
			.collect(Collectors.joining());
		String show = "\nshow=s0000.user";
		compare(table, "Start-up with 1,000 SOPS values",
				new Start("starter", Empty.class,
						"layered-config.layers=sops:classpath:" + Decryption.FILE
								+ "\nlayered-config.sops.age-key-files=classpath:" + Decryption.KEYS + show),
				"plain YAML", new Start("starter", Empty.class,
						"spring.config.import=file:" + Scratch.write("plain.yml", yaml) + show),
				1.1);
	}

	private void aws(Table table) throws IOException, InterruptedException {
		try (SlowSecrets secrets = new SlowSecrets()) {
			Start ours = new Start("aws", Empty.class, each("secret%1$d=${aws-sm@secret%1$d}\n")
					+ "show=secret49\nlayered-config.aws.endpoint=" + secrets.endpoint());
			Start theirs = new Start("cloud-aws", Empty.class,
					each("spring.config.import[%1$d]=aws-secretsmanager:secret%1$d\n")
							+ "show=secret49\nspring.cloud.aws.endpoint=" + secrets.endpoint());
			Map<Start, List<Double>> fetching = Map.of(ours, new ArrayList<>(), theirs, new ArrayList<>());
			compare(table, "Start-up with 50 AWS secrets", ours, "Spring Cloud AWS", theirs, 0.55,
					(start) -> Objects.requireNonNull(fetching.get(start)).add(secrets.takeMillis()));
			table.add("Of that, first request to last reply", median(Objects.requireNonNull(fetching.get(ours))),
					"Spring Cloud AWS", median(Objects.requireNonNull(fetching.get(theirs))), 1 / 15.0);
		}
	}

	private static String each(String line) {
		return IntStream.range(0, 50).mapToObj(line::formatted).collect(Collectors.joining());
	}

	private void compare(Table table, String work, Start ours, String peer, Start theirs, double most)
			throws IOException, InterruptedException {
		compare(table, work, ours, peer, theirs, most, (start) -> {
		});
	}

	private void compare(Table table, String work, Start ours, String peer, Start theirs, double most,
			Consumer<Start> after) throws IOException, InterruptedException {
		List<Double> ourTimes = new ArrayList<>();
		List<Double> theirTimes = new ArrayList<>();
		for (int round = 0; round < this.rounds; round++) {
			for (Start start : (round % 2 == 0) ? List.of(ours, theirs) : List.of(theirs, ours)) {
				(start.equals(ours) ? ourTimes : theirTimes).add(start.millis());
				after.accept(start);
			}
		}
		System.err.println(work + ": " + median(ourTimes) + " against " + median(theirTimes));
		table.add(work, median(ourTimes), peer, median(theirTimes), most);
	}

	private static Table.Figure median(List<Double> millis) {
		return new Table.Figure(millis.stream().sorted().toList().get(millis.size() / 2), "ms", "");
	}

	private static String classPath(String name) throws IOException {
		return Files.readString(Path.of("classpaths", name, "target", "classpath.txt"));
	}

	private static Table.Figure added(String with, String without) throws IOException {
		Set<String> jars = new HashSet<>(List.of(classPath(with).split(File.pathSeparator)));
		jars.removeAll(List.of(classPath(without).split(File.pathSeparator)));
		return new Table.Figure(jars.stream().mapToLong((jar) -> new File(jar).length()).sum() / 1e6, "MB",
				", " + jars.size() + " jars");
	}

	/** An application, the class path that it runs on, and its application.properties. */
	private record Start(String libraries, Class<?> main, String properties) {

		/** Gives the time from launching the JVM until the application is ready. */
		double millis() throws IOException, InterruptedException {
			Path settings = Scratch.write("application.properties", this.properties);
			ProcessBuilder builder = new ProcessBuilder(
					Path.of(System.getProperty("java.home"), "bin", "java").toString(), "-cp",
					Path.of("runner", "target", "classes").toAbsolutePath() + File.pathSeparator
							+ classPath(this.libraries),
					this.main.getName())
				.directory(Objects.requireNonNull(settings.getParent()).toFile())
				.redirectErrorStream(true);
			builder.environment().keySet().removeIf((name) -> name.startsWith("AWS_"));
			builder.environment()
				.putAll(Map.of("AWS_ACCESS_KEY_ID", "fake", "AWS_SECRET_ACCESS_KEY", "fake", "AWS_REGION", "eu-west-1",
						"AWS_EC2_METADATA_DISABLED", "true"));
			long start = System.nanoTime();
			Process process = builder.start();
			StringBuilder output = new StringBuilder();
			try (BufferedReader lines = process.inputReader()) {
				for (String line = lines.readLine(); line != null; line = lines.readLine()) {
					if (line.startsWith("ready ")) {
						return (System.nanoTime() - start) / 1e6;
					}
					output.append(line).append('\n');
				}
				throw new IllegalStateException("The application did not start:\n" + output);
			}
			finally {
				process.waitFor();
			}
		}

	}

}
