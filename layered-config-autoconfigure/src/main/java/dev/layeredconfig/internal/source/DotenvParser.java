package dev.layeredconfig.internal.source;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

import dev.layeredconfig.internal.format.SyntaxErrors;
import dev.layeredconfig.spi.Limits;
import org.jspecify.annotations.Nullable;

/**
 * Splits a dotenv file into assignments, with quotes and escapes removed.
 */
final class DotenvParser {

	private static final Pattern INHERITED = Pattern.compile("[A-Z_][A-Z0-9_]*+");

	private final String text;

	private int at;

	private int line = 1;

	private DotenvParser(String text) {
		this.text = text;
	}

	static List<Assignment> parse(String text, Limits limits) {
		DotenvParser parser = new DotenvParser(text);
		List<Assignment> assignments = new ArrayList<>();
		while (parser.at < text.length()) {
			Assignment assignment = parser.statement();
			if (assignment != null) {
				assignments.add(assignment);
				limits.checkKeys(assignments.size());
			}
			int lineEnd = text.indexOf('\n', parser.at);
			parser.at = ((lineEnd < 0) ? text.length() : lineEnd) + 1;
			parser.line++;
		}
		return assignments;
	}

	private @Nullable Assignment statement() {
		if (restIsBlank()) {
			return null;
		}
		String name = name();
		if (name.equals("export") && isNamePart(peek())) {
			name = name();
		}
		if (name.isEmpty() || (peek() != '=' && peek() != ':')) {
			// In Compose a bare NAME inherits the variable, which is already visible.
			if (restIsBlank() && INHERITED.matcher(name).matches()) {
				return null;
			}
			throw SyntaxErrors.error(this.text, this.line,
					"is not NAME=value or a comment; put a value of several lines in quotes");
		}
		this.at++;
		skipBlanks();
		int start = this.line;
		char first = peek();
		return new Assignment(name, (first == '"' || first == '\'') ? quoted(first) : unquoted(), first == '\'', start);
	}

	private String name() {
		int start = this.at;
		while (isNamePart(peek())) {
			this.at++;
		}
		String name = this.text.substring(start, this.at);
		skipBlanks();
		return name;
	}

	private String unquoted() {
		int start = this.at;
		while (peek() != '\n' && !(peek() == '#' && isBlank(this.text.charAt(this.at - 1)))) {
			this.at++;
		}
		String value = this.text.substring(start, this.at).stripTrailing();
		SyntaxErrors.refuseLookalikeValue(value, this.line);
		return value;
	}

	private String quoted(char quote) {
		int start = this.line;
		StringBuilder value = new StringBuilder();
		for (this.at++; peek() != quote; this.at++) {
			if (this.at >= this.text.length()) {
				throw SyntaxErrors.error(this.text, start, "a quoted value never ends; close it with " + quote);
			}
			char character = peek();
			this.line += (character == '\n') ? 1 : 0;
			int escape = (character == '\\' && quote == '"') ? "nrt\"\\".indexOf(peek(1)) : -1;
			if (escape >= 0) {
				character = "\n\r\t\"\\".charAt(escape);
				this.at++;
			}
			value.append(character);
		}
		this.at++;
		if (!restIsBlank()) {
			throw SyntaxErrors.error(this.text, start, "text follows the quote that ends this value on line "
					+ this.line + "; close each value's quotes, and write a quote inside double quotes as \\\"");
		}
		return value.toString();
	}

	private boolean restIsBlank() {
		skipBlanks();
		return peek() == '\n' || peek() == '#';
	}

	private void skipBlanks() {
		while (isBlank(peek())) {
			this.at++;
		}
	}

	private char peek() {
		return peek(0);
	}

	private char peek(int ahead) {
		return (this.at + ahead < this.text.length()) ? this.text.charAt(this.at + ahead) : '\n';
	}

	private static boolean isBlank(char character) {
		return character != '\n' && Character.isWhitespace(character);
	}

	private static boolean isNamePart(char character) {
		return Character.isLetterOrDigit(character) || "_.-[]".indexOf(character) >= 0
				|| Character.getType(character) == Character.NON_SPACING_MARK;
	}

	record Assignment(String name, String value, boolean literal, int line) {

		@Override
		public String toString() {
			return "Assignment[line " + this.line + "]";
		}

	}

}
