package dev.layeredconfig.internal.source;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

import dev.layeredconfig.internal.format.Literals;
import dev.layeredconfig.internal.format.SyntaxErrors;
import dev.layeredconfig.internal.source.DotenvFile.Assignment;
import dev.layeredconfig.spi.SourceException;
import org.jspecify.annotations.Nullable;

/**
 * Splits a dotenv file of the default dialect into assignments, with quotes and escapes
 * removed.
 */
final class DotenvParser {

	static final String BACKTICKS = "has a value in backticks, which stay in the value; use single or double quotes";

	/** The escapes that only Compose reads. In a path or a pattern, they are text. */
	private static final Pattern COMPOSE_ESCAPE = Pattern.compile("\\\\(0[0-3][0-7]{2}|[abfv$])");

	private static final Pattern WINDOWS_PATH = Pattern.compile("\"[A-Za-z]:\\\\(?!\\\\)");

	/** What Compose would replace: two dollar signs, or one before a name. */
	private static final Pattern BARE_DOLLAR = Pattern.compile("(?<!\\\\)\\$(\\$|[A-Za-z_]\\w*+)");

	private static final Pattern INHERITED = Pattern.compile("[A-Z_][A-Z0-9_]*+");

	private final String text;

	private final DotenvFile file;

	private final Set<String> names = new HashSet<>();

	private int at;

	private int line = 1;

	private DotenvParser(String text, DotenvFile file) {
		this.file = file;
		this.text = text;
	}

	static List<Assignment> parse(String text, DotenvFile file) {
		DotenvParser parser = new DotenvParser(text, file);
		List<Assignment> assignments = new ArrayList<>();
		while (parser.at < text.length()) {
			Assignment assignment = parser.statement();
			if (assignment != null) {
				assignments.add(assignment);
				parser.names.add(assignment.name());
				file.limits().checkKeys(assignments.size());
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
			throw notAnAssignment(this.text, this.line);
		}
		this.at++;
		skipBlanks();
		int start = this.line;
		int from = this.at;
		char first = peek();
		String value = (first == '"' || first == '\'') ? quoted(first) : unquoted();
		if (first != '\'') {
			warnOfBareDollar((first == '"') ? this.text.substring(from, this.at) : value, start);
		}
		return new Assignment(name, value, first == '\'', start);
	}

	private void warnOfBareDollar(String written, int line) {
		for (Matcher dollar = BARE_DOLLAR.matcher(written); dollar.find();) {
			String name = dollar.group(1);
			if (name.equals("$") || this.names.contains(name) || this.file.lookUp(name) != null) {
				this.file.warn(line, "has $$ or $NAME, which stays as written, though Docker Compose would replace it; "
						+ "add ?dialect=compose to the location, or put the value in single quotes to keep it");
			}
		}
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
		if (value.startsWith("`")) {
			this.file.warn(this.line, BACKTICKS);
		}
		return value;
	}

	private String quoted(char quote) {
		int start = this.line;
		StringBuilder value = new StringBuilder();
		String escapes = startsWith(WINDOWS_PATH) ? "nrt\"\\" : "nrt\"\\$";
		for (this.at++; peek() != quote; this.at++) {
			if (this.at >= this.text.length()) {
				throw neverEnds(this.text, start, quote);
			}
			if (quote == '"' && peek() == '\\' && escapes.indexOf(peek(1)) >= 0) {
				this.at++;
				value.append(unescaped());
			}
			else if (quote == '"' && peek() == '\\' && startsWith(COMPOSE_ESCAPE)) {
				this.file.warn(this.line, "has a backslash that stays as written, though Docker Compose would read an "
						+ "escape; add ?dialect=compose to the location, or double the backslash to keep it");
				value.append(peek());
			}
			else if (quote == '\'' && peek() == '\\' && peek(1) == '\'' && !endsLine(2)) {
				// Only within the line, so that 'C:\dir\' keeps its last backslash.
				value.append(quote);
				this.at++;
			}
			else {
				this.line += (peek() == '\n') ? 1 : 0;
				value.append(peek());
			}
		}
		this.at++;
		if (!restIsBlank()) {
			throw SyntaxErrors.error(this.text, start, "text follows the quote that ends this value on line "
					+ this.line + "; close each value's quotes, and write a quote inside double quotes as \\\"");
		}
		return value.toString();
	}

	private String unescaped() {
		return switch (peek()) {
			case 'n' -> "\n";
			case 'r' -> "\r";
			case 't' -> "\t";
			case '$' -> (peek(1) == '{') ? Literals.DOLLAR : "$";
			default -> String.valueOf(peek());
		};
	}

	private boolean startsWith(Pattern pattern) {
		return pattern.matcher(this.text).region(this.at, this.text.length()).lookingAt();
	}

	static SourceException notAnAssignment(String text, int line) {
		return SyntaxErrors.error(text, line, "is not NAME=value or a comment; put a value of several lines in quotes");
	}

	static SourceException neverEnds(String text, int line, char quote) {
		return SyntaxErrors.error(text, line, "a quoted value never ends; close it with " + quote);
	}

	private boolean endsLine(int ahead) {
		int next = ahead;
		while (isBlank(peek(next))) {
			next++;
		}
		if (peek(next) == '#' && next == ahead) {
			// In 'a\'#b', the sign starts no comment.
			while (peek(next) != '\n' && peek(next) != '\'') {
				next++;
			}
			return peek(next) == '\n';
		}
		return peek(next) == '\n' || peek(next) == '#';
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

	static boolean isNamePart(int character) {
		return Character.isLetterOrDigit(character) || "_.-[]".indexOf(character) >= 0
				|| Character.getType(character) == Character.NON_SPACING_MARK;
	}

}
