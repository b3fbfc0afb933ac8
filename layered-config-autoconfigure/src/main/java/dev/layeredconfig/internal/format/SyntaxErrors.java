package dev.layeredconfig.internal.format;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.spi.SourceException;

/**
 * Creates syntax errors, and detects characters that only look like quotes or spaces. A
 * message gives the line's number but never its text, which may be a secret.
 */
public final class SyntaxErrors {

	private static final String CURLY_QUOTES = "\u2018\u2019\u201A\u201C\u201D\u201E";

	private static final String INVISIBLE = "\u00A0\u2007\u202F\u200B\uFEFF";

	private SyntaxErrors() {
	}

	public static SourceException error(int line, String message) {
		return new SourceException(Kind.MALFORMED, "line " + line + ": " + message);
	}

	/** Adds a hint if the line has typographic quotes or invisible spaces. */
	public static SourceException error(String text, int line, String message) {
		String content = text.lines().skip(Math.max(0, line - 1)).findFirst().orElse("");
		if (holdsAny(content, CURLY_QUOTES)) {
			return error(line, message + " (the line has typographic quotes; use straight ones)");
		}
		if (holdsAny(content, INVISIBLE)) {
			return error(line, message + " (the line has a no-break or zero-width space; retype it)");
		}
		return error(line, message);
	}

	/** Refuses an unquoted value whose outer characters look like quotes or spaces. */
	public static void refuseLookalikeValue(String value, int line) {
		refuseInvisibleEdge(value, line);
		if (value.length() > 1 && CURLY_QUOTES.indexOf(value.charAt(0)) >= 0
				&& CURLY_QUOTES.indexOf(value.charAt(value.length() - 1)) >= 0) {
			throw error(line, "the value stands in typographic quotes; use straight ones, "
					+ "around the typographic ones if those belong to the value");
		}
	}

	static void refuseInvisibleEdge(String value, int line) {
		if (!value.isEmpty() && (INVISIBLE.indexOf(value.charAt(0)) >= 0
				|| INVISIBLE.indexOf(value.charAt(value.length() - 1)) >= 0)) {
			throw error(line, "the value starts or ends with a no-break or zero-width space; "
					+ "remove it, or quote or escape it if it belongs to the value");
		}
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
