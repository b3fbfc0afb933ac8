package dev.layeredconfig.internal.format;

import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.function.Consumer;

import dev.layeredconfig.spi.Entry;
import dev.layeredconfig.spi.Limits;

/**
 * Parses a properties file. {@link Properties} parses each logical line; this class adds
 * line numbers and drops trailing spaces, which are invisible in an editor.
 */
final class PropertiesParser {

	private static final String BLANK = " \t\f";

	private PropertiesParser() {
	}

	static List<Entry> parse(String name, String text, Limits limits, Consumer<String> warnings) {
		List<Entry> entries = new ArrayList<>();
		Iterator<String> lines = text.lines().iterator();
		int number = 0;
		while (lines.hasNext()) {
			String line = lines.next().stripLeading();
			int start = ++number;
			if (line.isEmpty() || line.startsWith("#") || line.startsWith("!")) {
				continue;
			}
			if (SyntaxErrors.isFence(line)) {
				warnings.accept(name + ":" + start + " " + SyntaxErrors.FENCE);
				continue;
			}
			String logical = trimmed(line, number);
			if (endsInEscape(logical, logical.length())) {
				StringBuilder joined = new StringBuilder(logical);
				while (endsInEscape(joined, joined.length()) && lines.hasNext()) {
					joined.append('\n').append(trimmed(lines.next(), ++number));
				}
				logical = joined.toString();
			}
			boolean escaped = logical.contains("\\u");
			load(logical, start).forEach((key, value) -> {
				SyntaxErrors.refuseLookalikeKey((String) key, start);
				if (!escaped) {
					SyntaxErrors.refuseInvisibleEdge((String) value, start);
					if (SyntaxErrors.hasInvisible((String) key)) {
						warnings.accept(name + ":" + start + " has a no-break or zero-width space inside its key; "
								+ "retype it if it should end the key");
					}
				}
				entries.add(Entry.of((String) key, (String) value).at(name + ":" + start));
			});
			limits.checkKeys(entries.size());
		}
		return DocumentMerger.merge(List.of(new DocumentMerger.Document(entries, List.of())), warnings);
	}

	// Properties allocates large buffers, so lines without escapes are split here.
	private static Map<?, ?> load(String logical, int line) {
		if (logical.indexOf('\\') < 0) {
			int end = 0;
			while (end < logical.length() && (BLANK + "=:").indexOf(logical.charAt(end)) < 0) {
				end++;
			}
			int value = afterBlanks(logical, end);
			boolean separator = logical.startsWith("=", value) || logical.startsWith(":", value);
			return Map.of(logical.substring(0, end),
					logical.substring(separator ? afterBlanks(logical, value + 1) : value));
		}
		Properties properties = new Properties();
		try {
			properties.load(new StringReader(logical));
			return properties;
		}
		catch (IOException | IllegalArgumentException ex) {
			throw SyntaxErrors.error(line, "has \\u without four hex digits; write a backslash as \\\\");
		}
	}

	private static int afterBlanks(String line, int from) {
		int i = from;
		while (i < line.length() && BLANK.indexOf(line.charAt(i)) >= 0) {
			i++;
		}
		return i;
	}

	private static String trimmed(String line, int number) {
		int end = line.stripTrailing().length();
		if (end < line.length() && endsInEscape(line, end)) {
			throw SyntaxErrors.error(number, "white space follows the final backslash; remove it to continue the line, "
					+ "or write \\u0020 for a trailing space");
		}
		return line.substring(0, end);
	}

	private static boolean endsInEscape(CharSequence line, int end) {
		int start = end;
		while (start > 0 && line.charAt(start - 1) == '\\') {
			start--;
		}
		return (end - start) % 2 == 1;
	}

}
