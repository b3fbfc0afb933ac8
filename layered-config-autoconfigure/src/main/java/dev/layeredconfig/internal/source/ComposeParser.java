package dev.layeredconfig.internal.source;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

import dev.layeredconfig.internal.format.SyntaxErrors;
import dev.layeredconfig.internal.source.DotenvFile.Assignment;

/**
 * Splits a dotenv file into assignments as Docker Compose does. Where Compose reads
 * something that was hardly meant, so does this, with a warning.
 */
final class ComposeParser {

	private static final String BLANKS = " \t\u000B\f\u0085\u00A0";

	private static final Pattern EXPORT = Pattern.compile("export[ \t\f]++");

	private static final Pattern ESCAPE = Pattern.compile("\\\\(0\\d{0,3}+|[abfnrtv$\"\\\\])");

	private final List<Assignment> assignments = new ArrayList<>();

	private final String text;

	private final DotenvFile file;

	private int at;

	private int line = 1;

	private ComposeParser(String text, DotenvFile file) {
		this.text = text;
		this.file = file;
	}

	static List<Assignment> parse(String text, DotenvFile file) {
		ComposeParser parser = new ComposeParser(text, file);
		for (parser.take(ComposeParser::isSpace); parser.at < text.length(); parser.take(ComposeParser::isSpace)) {
			if (parser.peek() == '#') {
				parser.take((character) -> character != '\n');
			}
			else {
				parser.statement();
				file.limits().checkKeys(parser.assignments.size());
			}
		}
		return parser.assignments;
	}

	private void statement() {
		Matcher export = EXPORT.matcher(this.text).region(this.at, this.text.length());
		this.at = export.lookingAt() ? export.end() : this.at;
		take(ComposeParser::isBlank);
		String name = withoutTrailingSpace(
				take((character) -> isBlank(character) || DotenvParser.isNamePart(character)));
		if (name.contains(" ") || "=:\n".indexOf(peek()) < 0) {
			throw DotenvParser.notAnAssignment(this.text, this.line);
		}
		if (peek() == '\n') {
			inherit(name);
			return;
		}
		if (name.isEmpty()) {
			this.file.warn(this.line, "has a value without a name, which sets nothing; add the name");
		}
		this.at++;
		take(ComposeParser::isBlank);
		this.assignments.add((peek() == '"' || peek() == '\'') ? quoted(name, peek()) : unquoted(name));
	}

	/** A name alone takes the process's variable; an earlier value stays as it is. */
	private void inherit(String name) {
		String value = this.file.inProcess(name);
		if (value != null) {
			this.assignments.add(new Assignment(name, value, true, this.line));
		}
	}

	private Assignment unquoted(String name) {
		String rest = take((character) -> character != '\n');
		int comment = rest.indexOf(" #");
		String value = withoutTrailingSpace((comment < 0) ? rest : rest.substring(0, comment));
		if (value.startsWith("# ") || value.contains("\t#")) {
			this.file.warn(this.line, "has a # that Compose takes for a part of the value; to end the value "
					+ "before it, quote the value");
		}
		if (value.startsWith("`")) {
			this.file.warn(this.line, DotenvParser.BACKTICKS);
		}
		if (SyntaxErrors.hasLookalikeEdge(value)) {
			this.file.warn(this.line, "has typographic quotes or an invisible space around its value, "
					+ "which Compose keeps; retype them, or quote the value");
		}
		return new Assignment(name, value, false, this.line);
	}

	private Assignment quoted(String name, char quote) {
		int start = this.line;
		StringBuilder value = new StringBuilder();
		boolean escaped = false;
		for (this.at++; escaped || peek() != quote; this.at++) {
			if (this.at >= this.text.length()) {
				throw DotenvParser.neverEnds(this.text, start, quote);
			}
			if (peek() == quote) {
				value.setLength(value.length() - 1);
			}
			value.append(peek());
			this.line += (peek() == '\n') ? 1 : 0;
			escaped = !escaped && peek() == '\\';
		}
		this.at++;
		if (!isSpace(peek()) && peek() != '#') {
			this.file.warn(this.line, "has text right after a closing quote, which Compose does not add to the value; "
					+ "write a quote inside quotes with a backslash");
		}
		return new Assignment(name, (quote == '"') ? unescaped(value) : value.toString(), quote == '\'', start);
	}

	private static String unescaped(CharSequence value) {
		return ESCAPE.matcher(value).replaceAll((escape) -> {
			String code = escape.group(1);
			int character = escapedCharacter(code);
			// Compose drops the zero of an octal escape that is too short or too large.
			return Matcher.quoteReplacement(code.equals("$") ? "$$"
					: (character >= 0) ? Character.toString(character) : "\\" + code.substring(1));
		});
	}

	/** Returns the character for what follows a backslash, or -1. */
	private static int escapedCharacter(String code) {
		if (code.startsWith("0")) {
			return code.matches("0[0-3][0-7]{2}") ? Integer.parseInt(code, 8) : -1;
		}
		int letter = "abfnrtv".indexOf(code);
		return (letter >= 0) ? "\u0007\b\f\n\r\t\u000B".charAt(letter) : code.charAt(0);
	}

	private String take(IntPredicate wanted) {
		int start = this.at;
		while (this.at < this.text.length() && wanted.test(this.text.codePointAt(this.at))) {
			this.line += (peek() == '\n') ? 1 : 0;
			this.at += Character.charCount(this.text.codePointAt(this.at));
		}
		return this.text.substring(start, this.at);
	}

	private char peek() {
		return (this.at < this.text.length()) ? this.text.charAt(this.at) : '\n';
	}

	private static String withoutTrailingSpace(String text) {
		int end = text.length();
		while (end > 0 && isSpace(text.charAt(end - 1))) {
			end--;
		}
		return text.substring(0, end);
	}

	private static boolean isBlank(int character) {
		return BLANKS.indexOf(character) >= 0;
	}

	private static boolean isSpace(int character) {
		return character == '\n' || isBlank(character) || Character.isSpaceChar(character);
	}

}
