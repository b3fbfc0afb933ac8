package dev.layeredconfig.internal.format;

import java.util.List;
import java.util.Locale;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.spi.Entry;
import dev.layeredconfig.spi.Limits;
import dev.layeredconfig.spi.SourceException;
import org.jspecify.annotations.Nullable;

import org.springframework.util.ClassUtils;

/**
 * The formats of plain configuration files.
 */
public enum Format {

	YAML, JSON, PROPERTIES, INI, TOML;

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
	 * Gives a file's entries, with scalars as they are written.
	 * @param name what origins call the file
	 */
	public List<Entry> parse(String name, byte[] bytes, Limits limits) {
		limits.checkSize(bytes.length);
		String text = Text.document(bytes);
		return refuseActivation(switch (this) {
			case YAML -> Flattening.entries(name, YamlTree.parse(text, limits), limits);
			case JSON -> Flattening.entries(name, List.of(JsonTree.parse(text, limits, false)), limits);
			case PROPERTIES -> PropertiesFile.parse(name, text, limits);
			case INI -> Flattening.entries(name,
					List.of(IniTree.withBareDefaults(IniTree.parse(text, IniTree.Dialect.PLAIN, limits))), limits);
			case TOML -> toml(name, text, limits);
		});
	}

	/** Refuses documents meant for one profile, which would otherwise apply to all. */
	public static List<Entry> refuseActivation(List<Entry> entries) {
		for (Entry entry : entries) {
			if (entry.key().startsWith("spring.config.activate.")) {
				String origin = String.valueOf(entry.origin());
				throw Syntax.error(Integer.parseInt(origin.substring(origin.lastIndexOf(':') + 1)),
						"spring.config.activate only works in Spring Boot's own application files; "
								+ "keep one file per profile, and put {profile} in the layer's location");
			}
		}
		return entries;
	}

	private static List<Entry> toml(String name, String text, Limits limits) {
		if (!ClassUtils.isPresent("tools.jackson.dataformat.toml.TomlFactory", Format.class.getClassLoader())) {
			throw new SourceException(Kind.UNSUPPORTED,
					"TOML needs a library; add the dependency tools.jackson.dataformat:jackson-dataformat-toml");
		}
		return TomlFile.parse(name, text, limits);
	}

}
