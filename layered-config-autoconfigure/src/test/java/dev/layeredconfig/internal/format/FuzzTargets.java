package dev.layeredconfig.internal.format;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;

import dev.layeredconfig.internal.reference.Reference;
import dev.layeredconfig.internal.reference.ReferenceScanner;
import dev.layeredconfig.internal.sops.Fixtures;
import dev.layeredconfig.internal.source.DotenvLayers;
import dev.layeredconfig.internal.source.FileLayers;
import dev.layeredconfig.internal.settings.LayerSpec;
import dev.layeredconfig.spi.Entry;
import dev.layeredconfig.spi.LayerProvider;
import dev.layeredconfig.spi.Limits;
import dev.layeredconfig.spi.Location;
import dev.layeredconfig.spi.SourceException;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Jazzer's targets, one for each parser. Any input must give a result or a
 * {@link SourceException}. docs/formats.md has the command.
 */
public final class FuzzTargets {

	/** Small, so that short inputs reach them. */
	private static final Limits LIMITS = new Limits(1 << 16, 200, 8);

	private static final String ENCRYPTED = Fixtures.text("mac-only.yaml");

	static final Map<String, Consumer<byte[]>> BY_NAME = Map.of("dotenv", FuzzTargets::dotenv, "properties",
			FuzzTargets::properties, "json", FuzzTargets::json, "ini", FuzzTargets::ini, "toml", FuzzTargets::toml,
			"yaml", FuzzTargets::yaml, "location", FuzzTargets::location, "reference", FuzzTargets::reference,
			"envelope", FuzzTargets::envelope, "metadata", FuzzTargets::metadata);

	private static Consumer<byte[]> chosen;

	private FuzzTargets() {
	}

	public static void fuzzerInitialize(String[] arguments) {
		assertThat(BY_NAME).containsKey(arguments[0]);
		chosen = BY_NAME.get(arguments[0]);
	}

	public static void fuzzerTestOneInput(byte[] input) {
		chosen.accept(input);
	}

	private static void dotenv(byte[] input) {
		load(new DotenvLayers(), ".env", input);
		load(new DotenvLayers(), new Location("dotenv", ".env", Map.of("dialect", "compose")), input);
	}

	private static void properties(byte[] input) {
		load(new FileLayers(), "shop.properties", input);
	}

	private static void json(byte[] input) {
		load(new FileLayers(), "shop.json", input);
	}

	private static void ini(byte[] input) {
		load(new FileLayers(), "shop.ini", input);
		unlessRefused(() -> IniTreeParser.parse(Text.document(input), IniTreeParser.Dialect.SOPS, LIMITS));
	}

	private static void toml(byte[] input) {
		load(new FileLayers(), "shop.toml", input);
	}

	private static void yaml(byte[] input) {
		load(new FileLayers(), "shop.yaml", input);
		assertThat(unlessRefused(() -> YamlTreeParser.parseWithFastPath(Text.document(input), FakeLoadContext.LIMITS)))
			.isEqualTo(unlessRefused(() -> YamlTreeParser.parse(Text.document(input), FakeLoadContext.LIMITS)));
	}

	private static void location(byte[] input) {
		LayerSpec spec = unlessRefused(() -> LayerSpec.parse(text(input), Map.of(), null));
		if (spec != null) {
			assertThat(spec.location().target()).isNotBlank();
			assertThat(text(input)).contains(spec.location().scheme() + ":", spec.location().target());
		}
	}

	private static void reference(byte[] input) {
		String rebuilt = ReferenceScanner.replace(text(input), (inner) -> {
			Reference reference = unlessRefused(() -> Reference.parse(inner));
			if (reference != null) {
				assertThat(reference.key()).isNotEmpty();
			}
			return "${" + inner + "}";
		});
		assertThat(rebuilt).isEqualTo(text(input));
		unlessRefused(() -> Reference.parse(text(input)));
	}

	/** Puts the input in an encrypted value's place. */
	private static void envelope(byte[] input) {
		String line = ENCRYPTED.lines().filter((each) -> each.startsWith("password: ")).findFirst().orElseThrow();
		String quoted = "password: '" + text(input).replace("'", "''") + "'";
		List<Entry> entries = unlessRefused(() -> Fixtures.decrypt("shop.yaml", ENCRYPTED.replace(line, quoted)));
		if (entries != null) {
			assertThat(Outcomes.texts(entries)).containsEntry("password", "spruce-Tide-64");
		}
	}

	/** Reads the input as a whole SOPS file of each store. */
	private static void metadata(byte[] input) {
		for (String name : List.of("shop.yaml", "shop.json", "shop.env", "shop.ini")) {
			for (boolean offline : List.of(true, false)) {
				FakeLoadContext context = Fixtures.withKeys();
				context.limits = LIMITS;
				context.offline = offline;
				if (unlessRefused(() -> context.load(Fixtures.SOPS, name, input)) == null) {
					break;
				}
			}
		}
	}

	private static void load(LayerProvider provider, String name, byte[] input) {
		load(provider, new Location(provider.scheme(), name, Map.of()), input);
	}

	private static void load(LayerProvider provider, Location location, byte[] input) {
		String name = location.target();
		FakeLoadContext context = new FakeLoadContext();
		context.files.put(name, input);
		context.limits = LIMITS;
		context.variables.putAll(Map.of("SET", "a\\${b}$", "EMPTY", ""));
		List<Entry> entries = unlessRefused(() -> provider.load(location, context));
		for (Entry entry : (entries != null) ? entries : List.<Entry>of()) {
			assertThat(Long.valueOf(entry.origin().substring(name.length() + 1))).isBetween(1L,
					Text.document(input).lines().count());
		}
	}

	private static String text(byte[] input) {
		return new String(input, StandardCharsets.UTF_8);
	}

	private static <T> T unlessRefused(Supplier<T> parse) {
		try {
			return parse.get();
		}
		catch (SourceException refused) {
			return null;
		}
	}

}
