package dev.layeredconfig.internal.format;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.internal.sops.Fixtures;
import dev.layeredconfig.internal.source.DirLayers;
import dev.layeredconfig.internal.source.DotenvLayers;
import dev.layeredconfig.internal.source.FileLayers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

import static dev.layeredconfig.internal.format.Outcomes.assertRefused;
import static dev.layeredconfig.internal.format.Outcomes.texts;
import static org.assertj.core.api.Assertions.assertThat;

@DisabledOnOs(value = OS.WINDOWS, disabledReason = "LANG is a POSIX setting")
class ForeignLocaleTests {

	private static final Map<String, String> FILES = Map.of("ÜRÜN.YAML", "TITLE: Iğdır", "ÜRÜN.JSON",
			"{\"TITLE\": \"Iğdır\"}", "ÜRÜN.PROPERTIES", "TITLE=Iğdır", "ÜRÜN.INI", "TITLE=Iğdır", "ÜRÜN.TOML",
			"TITLE='Iğdır'");

	@Test
	void anAsciiSystemWithATurkishLocaleReadsTheSameValues(@TempDir Path root) throws Exception {
		for (Map.Entry<String, String> file : FILES.entrySet()) {
			write(root, file.getKey(), file.getValue());
		}
		write(root, "ÜRÜN.ENV", "TITLE=Iğdır");
		write(root, "gizli-ş/şifre", "Iğdır\n");
		write(root, "anahtar-ı.txt", Fixtures.text("keys.txt"));
		write(root, "GİZLİ.INI", Fixtures.text("basic.ini"));
		write(root, "GİZLİ.JSON", Fixtures.text("types.json"));
		ForkedJvm.assertPasses(Reads.class, root, "-Duser.language=tr", "-Duser.country=TR");
	}

	// Through a URI, since this JVM may be under LANG=C too.
	private static void write(Path root, String name, String text) throws IOException {
		Path file = Path.of(URI.create(URI.create(root.toUri() + name).toASCIIString()));
		Files.createDirectories(file.getParent());
		Files.writeString(file, text);
	}

	static final class Reads {

		public static void main(String[] arguments) {
			assertThat("I".toLowerCase(Locale.getDefault())).isEqualTo("ı");
			FakeLoadContext context = new FakeLoadContext();
			Map<String, String> title = Map.of("TITLE", "Iğdır");
			FILES.keySet().forEach((name) -> assertThat(texts(context.load(new FileLayers(), name))).isEqualTo(title));
			assertThat(texts(context.load(new DotenvLayers(), "ÜRÜN.ENV"))).isEqualTo(title);
			assertThat(texts(context.load(new DirLayers(), "gizli-ş"))).isEqualTo(Map.of("şifre", "Iğdır"));
			context.settings.put("sops.age-key-files", "anahtar-ı.txt");
			assertThat(texts(context.load(Fixtures.SOPS, "GİZLİ.INI"))).containsValue("Grüße ${x} a=b");
			assertThat(texts(context.load(Fixtures.SOPS, "GİZLİ.JSON"))).containsEntry("grid[1][0].Ü b", "space")
				.containsEntry("open_unencrypted.f", "1.5");
			// Such a JVM gets a variable's or argument's non-ASCII bytes as U+FFFD.
			assertRefused(Kind.MALFORMED, () -> context.read("gizli-\uFFFD\uFFFD")).contains("LC_ALL=C.UTF-8");
		}

	}

}
