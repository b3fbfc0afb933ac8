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
 * Parses TOML. This is the only class that links to the optional TOML library.
 */
final class TomlParser {

	private static final int MOST_ZEROS = 40;

	private TomlParser() {
	}

	static List<Entry> parse(String name, String text, Limits limits) {
		TomlLineIndex lines = new TomlLineIndex(text, limits);
		try (JsonParser parser = new TomlFactory().createParser(ObjectReadContext.empty(), text)) {
			TreeNode root = JsonTreeParser.read(parser, limits, true, TomlParser::spelling);
			return TreeFlattener.entries(name, List.of(root), limits)
				.stream()
				.map((entry) -> entry.at(name + ":" + lines.of(entry.key())))
				.toList();
		}
		catch (JacksonException | NumberFormatException ex) {
			int line = (ex instanceof JacksonException located) ? JsonTreeParser.line(located.getLocation()) : 1;
			throw SyntaxErrors.error(text, line, "is not valid TOML; look for a repeated key, text without quotes, "
					+ "a single backslash in double quotes, or a number with a leading zero or decimal comma");
		}
	}

	// The library would spell 0.0000001 as 1E-7.
	private static String spelling(JsonParser parser) {
		return (parser.hasToken(JsonToken.VALUE_NUMBER_FLOAT) && parser.getNumberValue() instanceof BigDecimal decimal
				&& Math.abs((long) decimal.scale()) <= MOST_ZEROS) ? decimal.toPlainString() : parser.getString();
	}

}
