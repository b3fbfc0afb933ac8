package dev.layeredconfig.internal.format;

import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.internal.format.IniTreeParser.Dialect;
import dev.layeredconfig.spi.Entry;
import dev.layeredconfig.spi.Limits;
import dev.layeredconfig.spi.SourceException;
import org.jspecify.annotations.Nullable;

import org.springframework.util.ClassUtils;
import org.springframework.util.StringUtils;

/**
 * The formats of unencrypted configuration files, each with its parser.
 */
public enum Format {

	YAML, JSON, PROPERTIES, INI, TOML;

	/** What to do instead of writing a document for one profile. */
	public static final String FILE_PER_PROFILE = "keep one file per profile, and put {profile} in the layer's location";

	/** Finds a format by its name or extension, in any case. */
	public static @Nullable Format named(String name) {
		return switch (name.toLowerCase(Locale.ROOT)) {
			case "yaml", "yml" -> YAML;
			case "json" -> JSON;
			case "properties" -> PROPERTIES;
			case "ini" -> INI;
			case "toml" -> TOML;
			default -> null;
		};
	}

	public static @Nullable Format ofFile(String fileName) {
		int dot = fileName.lastIndexOf('.');
		return (dot >= 0) ? named(fileName.substring(dot + 1)) : null;
	}

	/**
	 * Parses a file into entries, keeping each value as it is written.
	 * @param name the file name to show in origins
	 */
	public List<Entry> parse(String name, byte[] bytes, Limits limits) {
		return parse(name, bytes, limits, SyntaxErrors.NO_WARNINGS);
	}

	/** Also warns of what is read, but may not be read as it was meant. */
	public List<Entry> parse(String name, byte[] bytes, Limits limits, Consumer<String> warnings) {
		limits.checkSize(bytes.length);
		String text = Text.document(bytes);
		Consumer<String> lineWarnings = (warning) -> warnings.accept(name + ":" + warning);
		return refuseActivation(switch (this) {
			case YAML ->
				TreeFlattener.entries(name, YamlTreeParser.parse(text, limits, lineWarnings), limits, warnings);
			case JSON ->
				TreeFlattener.entries(name, List.of(JsonTreeParser.parse(text, limits, false)), limits, warnings);
			case PROPERTIES -> PropertiesParser.parse(name, text, limits, warnings);
			case INI -> {
				TreeNode.Mapping sections = IniTreeParser.parse(text, Dialect.PLAIN, limits, lineWarnings);
				yield TreeFlattener.entries(name, List.of(IniTreeParser.withBareDefaults(sections)), limits, warnings);
			}
			case TOML -> toml(name, text, limits, warnings);
		});
	}

	/** Refuses profile-specific documents, which would apply to every profile here. */
	public static List<Entry> refuseActivation(List<Entry> entries) {
		for (Entry entry : entries) {
			if (StringUtils.startsWithIgnoreCase(entry.key(), "spring.")
					&& DocumentMerger.relaxed(entry.key()).startsWith("spring.config.activate.")) {
				String origin = String.valueOf(entry.origin());
				throw SyntaxErrors.error(Integer.parseInt(origin.substring(origin.lastIndexOf(':') + 1)),
						"spring.config.activate only works in Spring Boot's own application files; "
								+ FILE_PER_PROFILE);
			}
		}
		return entries;
	}

	private static List<Entry> toml(String name, String text, Limits limits, Consumer<String> warnings) {
		if (!ClassUtils.isPresent("tools.jackson.dataformat.toml.TomlFactory", Format.class.getClassLoader())) {
			throw new SourceException(Kind.UNSUPPORTED,
					"TOML needs a library; add the dependency tools.jackson.dataformat:jackson-dataformat-toml");
		}
		return TomlParser.parse(name, text, limits, warnings);
	}

}
