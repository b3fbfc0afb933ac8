package dev.layeredconfig.internal.format;

import java.util.Iterator;
import java.util.function.Consumer;
import java.util.regex.Pattern;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.spi.SourceException;

/**
 * Creates syntax errors, and detects characters that only look like quotes or spaces. A
 * message gives the line's number but never its text, which may be a secret.
 */
public final class SyntaxErrors {

	/** For text that is not read as a layer, or whose warnings are given elsewhere. */
	public static final Consumer<String> NO_WARNINGS = (warning) -> {
	};

	static final String FENCE = "is a Markdown code fence; keep only the lines between the two fences";

	private static final String CURLY_QUOTES = "\u2018\u2019\u201A\u201C\u201D\u201E";

	private static final String INVISIBLE = "\u00A0\u2007\u202F\u200B\u2060\uFEFF";

	private static final Pattern FENCE_LINE = Pattern.compile("\\s*+(`{3,}+|~{3,}+)[ \\t]*+[\\w.+-]*+\\s*+");

	/** An invisible space as indentation, after a list's dash or after a key's colon. */
	private static final Pattern INVISIBLE_SYNTAX = Pattern
		.compile("[ \\t-]*+([^\\s:#]++:[ \\t]*+)?[" + INVISIBLE + "]");

	private SyntaxErrors() {
	}

	public static SourceException error(int line, String message) {
		return new SourceException(Kind.MALFORMED, "line " + line + ": " + message);
	}

	/**
	 * Names the likely cause if that is a Markdown fence, typographic quotes or an
	 * invisible space. A parser often stumbles only some lines after the cause.
	 */
	public static SourceException error(String text, int line, String message) {
		String content = "";
		int invisibleAbove = 0;
		boolean atStart = true;
		Iterator<String> lines = text.lines().iterator();
		for (int number = 1; lines.hasNext() && (number <= line || atStart); number++) {
			String current = lines.next();
			if ((atStart || number == line) && isFence(current)) {
				return error(number, FENCE);
			}
			atStart &= current.isBlank();
			content = (number == line) ? current : content;
			invisibleAbove = INVISIBLE_SYNTAX.matcher(current).lookingAt() ? number : invisibleAbove;
		}
		if (holdsAny(content, CURLY_QUOTES)) {
			return error(line, message + " (the line has typographic quotes; use straight ones)");
		}
		if (holdsAny(content, INVISIBLE)) {
			return error(line, message + " (the line has a no-break or zero-width space; retype it)");
		}
		return error(line, (invisibleAbove == 0) ? message
				: message + " (line " + invisibleAbove + " has a no-break or zero-width space; retype it)");
	}

	static boolean isFence(String line) {
		return FENCE_LINE.matcher(line).matches();
	}

	static boolean hasInvisible(String text) {
		return holdsAny(text, INVISIBLE);
	}

	/** Refuses a map or list that YAML reads as text, for want of a true space. */
	static void refuseLookalikeYaml(String value, int line) {
		for (int i = 1; i < value.length(); i++) {
			char before = value.charAt(i - 1);
			if ((before == ':' || (before == '-' && i == 1)) && INVISIBLE.indexOf(value.charAt(i)) >= 0) {
				throw error(line, "a no-break space follows a colon or dash; retype it, or quote the value");
			}
		}
	}

	/** Refuses an unquoted value whose outer characters look like quotes or spaces. */
	public static void refuseLookalikeValue(String value, int line) {
		refuseInvisibleEdge(value, line);
		if (isInCurlyQuotes(value)) {
			throw error(line, "the value stands in typographic quotes; use straight ones, "
					+ "around the typographic ones if those belong to the value");
		}
	}

	static void refuseInvisibleEdge(String value, int line) {
		if (hasInvisibleEdge(value)) {
			throw error(line, "the value starts or ends with a no-break or zero-width space; "
					+ "remove it, or quote or escape it if it belongs to the value");
		}
	}

	/** Tells whether {@link #refuseLookalikeValue} would refuse a value. */
	public static boolean hasLookalikeEdge(String value) {
		return hasInvisibleEdge(value) || isInCurlyQuotes(value);
	}

	private static boolean isInCurlyQuotes(String value) {
		return value.length() > 1 && CURLY_QUOTES.indexOf(value.charAt(0)) >= 0
				&& CURLY_QUOTES.indexOf(value.charAt(value.length() - 1)) >= 0;
	}

	private static boolean hasInvisibleEdge(String value) {
		return !value.isEmpty() && (INVISIBLE.indexOf(value.charAt(0)) >= 0
				|| INVISIBLE.indexOf(value.charAt(value.length() - 1)) >= 0);
	}

	/** Refuses a key that looks like another, and so would silently set nothing. */
	static void refuseLookalikeKey(String key, int line) {
		if (!key.isEmpty() && ((INVISIBLE + CURLY_QUOTES).indexOf(key.charAt(0)) >= 0
				|| INVISIBLE.indexOf(key.charAt(key.length() - 1)) >= 0)) {
			throw error(line, "the key has a typographic quote, or a no-break or zero-width space; retype it");
		}
	}

	static SourceException duplicateKey(int line, int first) {
		return error(line, "repeats the key of line " + first + "; remove one of the two");
	}

	private static boolean holdsAny(String text, String characters) {
		return text.chars().anyMatch((character) -> characters.indexOf(character) >= 0);
	}

}
