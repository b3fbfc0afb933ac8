package dev.layeredconfig.internal.format;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntFunction;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.internal.sops.Fixtures;
import dev.layeredconfig.internal.source.DirLayers;
import dev.layeredconfig.internal.source.DotenvLayers;
import dev.layeredconfig.internal.source.FileLayers;
import dev.layeredconfig.spi.Entry;
import dev.layeredconfig.spi.LayerProvider;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

import static dev.layeredconfig.internal.format.Outcomes.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

@DisabledOnOs(value = OS.WINDOWS, disabledReason = "needs symbolic links and /dev/zero")
@Tag("slow")
class SmallHeapTests {

	@Test
	void filesPastALimitAreRefusedAndThoseWithinItAreRead(@TempDir Path root) throws Exception {
		ForkedJvm.assertPasses(Loads.class, root, "-Xmx192m", "-XX:+UseSerialGC");
	}

	static final class Loads {

		/** Just within the size limit. */
		private static final int LARGE = 16_000_000;

		public static void main(String[] arguments) throws IOException {
			sizes();
			keys();
			depths();
			expansions();
			links();
			regularExpressions();
		}

		private static void sizes() throws IOException {
			try (RandomAccessFile sparse = new RandomAccessFile(Files.createDirectory(Path.of("big")) + "/a.yml",
					"rw")) {
				sparse.setLength(1L << 30);
			}
			for (LayerProvider provider : List.of(new FileLayers(), new DotenvLayers(), Fixtures.SOPS)) {
				for (String target : List.of("big/a.yml", "/dev/zero")) {
					assertRefused(Kind.LIMIT, () -> new FakeLoadContext().load(provider, target))
						.contains("limits.size");
				}
			}
			assertRefused(Kind.LIMIT, () -> new FakeLoadContext().load(new DirLayers(), "big")).contains("limits.size");
			for (String form : List.of("yml a: @", "json {\"a\": \"@\"}", "properties a=@", "ini a=@", "toml a='@'",
					"env a=@")) {
				String[] parts = form.split(" ", 2);
				assertThat(load(parts[0], parts[1].replace("@", "x".repeat(LARGE))).get(0).text().length())
					.isEqualTo(LARGE);
			}
		}

		private static void keys() {
			for (String extension : List.of("properties", "ini", "toml", "env", "enc.env", "enc.ini")) {
				refused("limits.keys", extension, repeated(1_000_000, (i) -> "sops" + i + "=1\n"));
			}
			for (String extension : List.of("yml", "enc.yml")) {
				refused("limits.keys", extension, repeated(1_000_000, (i) -> "sops" + i + ": 1\n"));
			}
			for (String item : List.of("1,", "[],")) {
				String list = "[" + item.repeat(LARGE / 3) + "1]";
				refused("limits.keys", "json", "{\"a\": " + list + "}");
				refused("limits.keys", "yml", "a: " + list);
				refused("limits.keys", "toml", "a = " + list);
			}
			refused("limits.keys", "ini", "[a]\n".repeat(LARGE / 4));
			assertThat(load("yml", repeated(100_000, (i) -> "k" + i + ": 1\n"))).hasSize(100_000);
		}

		private static void depths() {
			refused("limits.depth", "json", "[".repeat(LARGE));
			refused("limits.depth", "yml", "a: " + "[".repeat(LARGE));
			refused("limits.depth", "yml", "a:\n" + "- ".repeat(LARGE / 2));
			refused("limits.depth", "enc.yml", repeated(5000, (i) -> " ".repeat(i) + "sops:\n"));
			refused("limits.depth", "toml", "a = " + "[".repeat(LARGE));
			refused("limits.depth", "toml", "a.".repeat(LARGE / 2) + "a = 1");
			refused("limits.depth", "env", "A=" + "${A:-".repeat(100_000) + "}".repeat(100_000));
			refused("limits.depth", "yml", "a0: &a0 x\n" + repeated(5000, (i) -> anchor(i) + "[*a" + i + "]\n"));
		}

		private static void expansions() {
			String lists = "a0: &a0 x\n" + repeated(30, (i) -> anchor(i) + "[" + ("*a" + i + ",").repeat(9) + "]\n");
			refused("limits.keys", "yml", lists);
			refused("limits.keys", "enc.yml", lists + Fixtures.text("basic.yaml"));
			refused("limits.keys", "yml",
					"a0: &a0 {}\n" + repeated(30, (i) -> anchor(i) + "{<<: [" + ("*a" + i + ",").repeat(9) + "]}\n"));
			String text = "a: &a " + "x".repeat(1_000_000) + "\nb: [" + "*a,".repeat(50_000) + "]\n";
			refused("limits.size", "yml", text);
			refused("limits.size", "yml", text.replace("&a ", "&a !!binary "));
			refused("limits.size", "enc.yml", text + Fixtures.text("mac-only.yaml"));
			refused("limits.size", "json", "{\"" + "k".repeat(1_000_000) + "\": [" + "1,".repeat(50_000) + "1]}");
			refused("limits.size", "toml", "k".repeat(40_000) + " = [" + "1,".repeat(50_000) + "1]");
			refused("limits.size", "env", "A=x\n" + "A=${A}${A}\n".repeat(60));
		}

		private static void links() throws IOException {
			Path loop = Files.createSymbolicLink(Path.of("loop.yml"), Path.of("loop.yml"));
			assertRefused(Kind.MALFORMED, () -> new FakeLoadContext().load(new FileLayers(), loop)).contains("loop of");
			Files.createSymbolicLink(Files.createDirectories(Path.of("tree/a")).resolve("up"), Path.of(".."));
			assertRefused(Kind.MALFORMED, () -> new FakeLoadContext().load(new DirLayers(), "tree"))
				.contains("loop of");
			Files.createDirectories(Path.of("d/".repeat(70)));
			assertRefused(Kind.LIMIT, () -> new FakeLoadContext().load(new DirLayers(), "d")).contains("limits.depth");
		}

		private static void regularExpressions() {
			String file = Fixtures.text("mac-only.yaml");
			for (String regex : List.of("((a{1000}){1000}){1000}", "(a{1000})\\Q\\E{1000}", "(".repeat(100_000))) {
				refused("encrypted_regex", "enc.yml", file.replace("^password$", regex));
			}
			refused("encrypted_regex", "enc.yml",
					"? " + "a".repeat(1_000_000) + "\n: 1\n" + file.replace("^password$", "(.*a){1000}b"));
			// A backtracking engine would never finish this one.
			assertThat(load("enc.yml", "a".repeat(100) + "!: 1\n" + file.replace("^password$", "^password$|^(a+)+$")))
				.hasSize(6);
		}

		private static String anchor(int previous) {
			return "a" + (previous + 1) + ": &a" + (previous + 1) + " ";
		}

		private static String repeated(int count, IntFunction<String> line) {
			StringBuilder text = new StringBuilder();
			for (int i = 0; i < count; i++) {
				text.append(line.apply(i));
			}
			return text.toString();
		}

		private static void refused(String words, String extension, String text) {
			assertRefused(Kind.LIMIT, () -> load(extension, text)).contains(words);
		}

		private static List<Entry> load(String extension, String text) {
			LayerProvider provider = extension.startsWith("enc.") ? Fixtures.SOPS
					: extension.equals("env") ? new DotenvLayers() : new FileLayers();
			return Fixtures.withKeys().load(provider, "a." + extension, text);
		}

	}

}
