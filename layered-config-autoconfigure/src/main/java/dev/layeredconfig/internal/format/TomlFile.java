package dev.layeredconfig.internal.format;

import java.math.BigDecimal;
import java.util.List;

import dev.layeredconfig.spi.Entry;
import dev.layeredconfig.spi.Limits;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.dataformat.toml.TomlFactory;

/**
 * Reads TOML. Only this class names the optional library.
 */
final class TomlFile {

	private static final int MOST_ZEROS = 40;

	private TomlFile() {
	}

	static List<Entry> parse(String name, String text, Limits limits) {
		TomlLines lines = new TomlLines(text, limits);
		try (JsonParser parser = new TomlFactory().createParser(ObjectReadContext.empty(), text)) {
			return Flattening.entries(name, List.of(JsonTree.read(parser, limits, true, TomlFile::spelling)), limits)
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

	// The library would spell 0.0000001 as 1E-7.
	private static String spelling(JsonParser parser) {
		return (parser.hasToken(JsonToken.VALUE_NUMBER_FLOAT) && parser.getNumberValue() instanceof BigDecimal decimal
				&& Math.abs((long) decimal.scale()) <= MOST_ZEROS) ? decimal.toPlainString() : parser.getString();
	}

}
