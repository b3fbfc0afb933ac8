package dev.layeredconfig.integration;

import java.io.File;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Stream;

import dev.layeredconfig.integration.shop.ShopApplication;

import static dev.layeredconfig.integration.Site.io;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

/** A JVM of its own, which has a site's variables and no others. */
public final class Fork implements AutoCloseable {

	public static final String CLASS_PATH = System.getProperty("java.class.path");

	private static final Pattern STARTED = Pattern.compile("Tomcat started on port (\\d+).*?Started \\w+ in",
			Pattern.DOTALL);

	private final Process process;

	private final Path output;

	private Fork(Process process, Path output) {
		this.process = process;
		this.output = output;
	}

	/** Prepares a JVM of the running JDK. */
	public static Launch on(Site site) {
		return new Launch(site);
	}

	/** Finds a JDK with virtual threads: NEWER_JAVA_HOME, or the newest installed. */
	public static Optional<Path> newerJdk() {
		String given = System.getenv("NEWER_JAVA_HOME");
		if (given != null) {
			return Optional.of(Path.of(given));
		}
		File[] installed = Objects.requireNonNullElse(new File("/usr/lib/jvm").listFiles(), new File[0]);
		return Stream.concat(Stream.of(new File(System.getProperty("java.home"))), Stream.of(installed))
			.map(File::toPath)
			.filter((home) -> version(home) >= 21)
			.max(Comparator.comparing(Fork::version));
	}

	private static int version(Path home) {
		Path release = home.resolve("release");
		return !Files.exists(release) ? 0
				: Pattern.compile("JAVA_VERSION=\"(\\d+)")
					.matcher(io(() -> Files.readString(release)))
					.results()
					.mapToInt((match) -> Integer.parseInt(match.group(1)))
					.findFirst()
					.orElse(0);
	}

	public String output() {
		return new String(io(() -> Files.readAllBytes(this.output)), StandardCharsets.UTF_8);
	}

	public int exitCode() {
		assertThat(io(() -> this.process.waitFor(Site.PATIENCE.toSeconds(), TimeUnit.SECONDS))).as(this::output)
			.isTrue();
		return this.process.exitValue();
	}

	/** Waits until the application has started this many times. */
	public Http started(int times) {
		await().atMost(Site.PATIENCE).until(() -> ports().size() >= times || !this.process.isAlive());
		assertThat(ports()).as(this::output).hasSizeGreaterThanOrEqualTo(times);
		return new Http(ports().get(times - 1));
	}

	private List<Integer> ports() {
		return STARTED.matcher(output()).results().map((match) -> Integer.valueOf(match.group(1))).toList();
	}

	/** Asks the JVM to end, as a service manager does. */
	@Override
	public void close() {
		this.process.destroy();
		if (!io(() -> this.process.waitFor(30, TimeUnit.SECONDS))) {
			this.process.destroyForcibly();
		}
	}

	/** What to start a JVM with. */
	public static final class Launch {

		private final Site site;

		private final List<String> classPath = new ArrayList<>(List.of(CLASS_PATH));

		private final List<String> options = new ArrayList<>(List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"));

		private Path jdk = Path.of(System.getProperty("java.home"));

		private Launch(Site site) {
			this.site = site;
		}

		public Launch jdk(Path home) {
			this.jdk = home;
			return this;
		}

		public Launch with(Path entry) {
			this.classPath.add(0, entry.toAbsolutePath().toString());
			return this;
		}

		/** Adds a jar that the build has copied. */
		public Launch with(String artifact) {
			Path jar = Path.of("target", "dependency", artifact + ".jar");
			assertThat(jar).exists();
			return with(jar);
		}

		public Launch option(String option) {
			this.options.add(this.site.expand(option));
			return this;
		}

		public Fork shop(String... more) {
			return run(ShopApplication.class, this.site.arguments(more));
		}

		public Fork run(Class<?> main, String... arguments) {
			List<String> command = new ArrayList<>(List.of(this.jdk.resolve("bin/java").toString()));
			command.addAll(this.options);
			command.addAll(List.of("-Duser.home=" + this.site.dir, "-cp",
					String.join(File.pathSeparator, this.classPath), main.getName()));
			Stream.of(arguments).map(this.site::expand).forEach(command::add);
			Path output = io(() -> Files.createTempFile(this.site.dir, "output", ".log"));
			ProcessBuilder builder = new ProcessBuilder(command).directory(this.site.dir.toFile())
				.redirectErrorStream(true)
				.redirectOutput(output.toFile());
			builder.environment().clear();
			builder.environment().putAll(this.site.variables);
			return this.site.closeAfter(new Fork(io(builder::start), output));
		}

	}

}
