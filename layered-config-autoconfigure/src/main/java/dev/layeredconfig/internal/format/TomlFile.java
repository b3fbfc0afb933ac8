package dev.layeredconfig.internal.format;

import java.util.List;

import dev.layeredconfig.spi.Entry;
import dev.layeredconfig.spi.Limits;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.dataformat.toml.TomlFactory;

/**
 * Reads TOML. Only this class names the optional library.
 */
final class TomlFile {

	private TomlFile() {
	}

	static List<Entry> parse(String name, String text, Limits limits) {
		TomlLines lines = new TomlLines(text, limits);
		try (JsonParser parser = new TomlFactory().createParser(ObjectReadContext.empty(), text)) {
			return Flattening.entries(name, List.of(JsonTree.read(parser, limits, true)), limits)
				.stream()
				.map((entry) -> entry.at(name + ":" + lines.of(entry.key())))
				.toList();
		}
		catch (JacksonException | NumberFormatException ex) {
			int line = (ex instanceof JacksonException located) ? JsonTree.line(located.getLocation()) : 1;
			throw Syntax.error(text, line, "is not valid TOML; look for a repeated key, text without quotes, "
					+ "a single backslash in double quotes, or a number with a leading zero or decimal comma");
		}
	}

}
