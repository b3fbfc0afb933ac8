package dev.layeredconfig.scenario;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

import dev.layeredconfig.InvalidConfigException;
import dev.layeredconfig.LayeredConfig;
import dev.layeredconfig.Problem;
import dev.layeredconfig.annotation.Strict;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.core.env.StandardEnvironment;
import org.springframework.core.io.ByteArrayResource;
import org.springframework.core.io.support.PropertiesLoaderUtils;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.awaitility.Awaitility.await;

/** What only another JVM can show: a small heap, and a kill. */
@Tag("slow")
class LimitTests {

	@TempDir
	Path directory;

	@Test
	void excessIsRefusedInASmallHeapAndWhatIsJustInsideLoads() {
		Jvm jvm = Jvm.run(this.directory, Map.of(), Excess.class);
		assertThat(jvm.out().lines().filter((line) -> line.startsWith("case "))).as(jvm.err())
			.containsExactly("case doubling: [LIMIT]", "case long chain: [LIMIT]", "case cycle: [CYCLE]",
					"case references: [LIMIT]", "case nested references: [LIMIT]", "case large secret: [LIMIT]",
					"case most keys: started", "case most references: started", "case largest value: started");
	}

	@Test
	void overridesFileIsWholeAfterAKill() throws Exception {
		Path file = this.directory.resolve("overrides.properties");
		Process process = Jvm.start(this.directory, Map.of("LAYERED_CONFIG_OVERRIDES_FILE", file.toString()),
				Overriding.class);
		try {
			await().atMost(Duration.ofMinutes(2))
				.pollInterval(Duration.ofMillis(1))
				.until(() -> Files.exists(file) && round(file) > 20);
		}
		finally {
			process.destroyForcibly().waitFor();
		}
		assertThat(round(file)).isGreaterThan(20);
	}

	private static int round(Path file) throws IOException {
		Properties stored = PropertiesLoaderUtils.loadProperties(new ByteArrayResource(Files.readAllBytes(file)));
		assertThat(stored).hasSize(2).containsEntry("l.round", stored.getProperty("l.text").replace("x", ""));
		return Integer.parseInt(stored.getProperty("l.round"));
	}

	@Strict
	@ConfigurationProperties("l")
	record Large(@DefaultValue("") String text, @DefaultValue("0") int round) {
	}

	static final class Overriding {

		public static void main(String[] args) {
			LayeredConfig config = LayeredConfig.of(new StandardEnvironment());
			config.get(Large.class);
			for (int round = 0; round < 100_000; round++) {
				config.apply(config.plan(Map.of("l.round", round, "l.text", "x".repeat(20_000) + round)));
			}
		}

	}

	static final class Excess {

		public static void main(String[] args) {
			attempt("doubling",
					(app) -> layer(app, "l.text=${k0}\nk40=x\n", 40, (i) -> "k%d=${k%d}${k%2$d}".formatted(i, i + 1)));
			attempt("long chain",
					(app) -> layer(app, "l.text=${k0}\nk20000=x\n", 20_000, (i) -> "k%d=${k%d}".formatted(i, i + 1)));
			attempt("cycle", (app) -> layer(app, "l.text=${k0}\n", 50, (i) -> "k%d=${k%d}".formatted(i, (i + 1) % 50)));
			attempt("references", (app) -> layer(app, "", 10_001, (i) -> "k%d=${mem@s%1$d}".formatted(i)));
			attempt("nested references",
					(app) -> layer(app, "l.text=" + "${mem@".repeat(5000) + "}".repeat(5000), 0, null));
			attempt("large secret",
					(app) -> layer(app, "l.text=${mem@s}", 0, null).store.put("s", "x".repeat((16 << 20) + 1)));
			attempt("most keys", (app) -> layer(app, "", 100_000, (i) -> "group%d.key%d=value".formatted(i % 100, i)));
			attempt("most references",
					(app) -> layer(app, "", 10_000, (i) -> "k%d=${mem@s%1$d|default=x}".formatted(i)));
			attempt("largest value",
					(app) -> layer(app, "l.text=${mem@s}", 0, null).store.put("s", "x".repeat(15 << 20)));
		}

		private static App layer(App app, String head, int lines, IntFunction<String> line) {
			return app.file("l.properties",
					IntStream.range(0, lines)
						.mapToObj((i) -> line.apply(i) + "\n")
						.collect(Collectors.joining("", head, "")));
		}

		private static void attempt(String name, Consumer<App> setUp) {
			long start = System.nanoTime();
			try (App app = App.create()) {
				setUp.accept(app.with(Large.class).yaml("layered-config.layers: file:{dir}/l.properties"));
				Throwable thrown = catchThrowable(app::start);
				Throwable cause = (thrown != null) ? NestedExceptionUtils.getMostSpecificCause(thrown) : null;
				System.out.println("case " + name + ": "
						+ ((cause instanceof InvalidConfigException invalid)
								? invalid.problems().stream().map(Problem::kind).distinct().toList()
								: Objects.toString(cause, "started")));
			}
			System.err.println(name + " took " + Duration.ofNanos(System.nanoTime() - start));
		}

	}

}
