package dev.layeredconfig.internal.format;

import org.jspecify.annotations.Nullable;

/**
 * Escapes text so that Spring's placeholder resolution returns it unchanged. Spring's own
 * backslash escape stays in the value if the placeholder is never closed, so we write
 * special characters as placeholders that our property sources resolve.
 */
public final class Literals {

	/** The prefix of the keys that exist only for those placeholders. */
	public static final String PREFIX = "layered-config.literal.";

	private static final String DOLLAR_KEY = PREFIX + "dollar";

	private static final String BACKSLASH_KEY = PREFIX + "backslash";

	private static final String BRACE_KEY = PREFIX + "brace";

	/** Resolves to a dollar sign that does not start a placeholder. */
	public static final String DOLLAR = "${" + DOLLAR_KEY + "}";

	/** Resolves to a backslash that does not escape what follows it. */
	public static final String BACKSLASH = "${" + BACKSLASH_KEY + "}";

	private Literals() {
	}

	public static String escape(String text) {
		if (text.startsWith("{cipher}")) {
			// Spring Cloud would try to decrypt it.
			return "${" + BRACE_KEY + "}" + escape(text.substring(1));
		}
		int opening = text.indexOf("${");
		if (opening < 0) {
			return text;
		}
		StringBuilder escaped = new StringBuilder();
		int done = 0;
		while (opening >= 0) {
			int run = opening;
			while (run > done && text.charAt(run - 1) == '\\') {
				run--;
			}
			escaped.append(text, done, run).append(BACKSLASH.repeat(opening - run)).append(DOLLAR).append('{');
			done = opening + 2;
			opening = text.indexOf("${", done);
		}
		return escaped.append(text, done, text.length()).toString();
	}

	/** Returns the character for a key under {@link #PREFIX}; null for other keys. */
	public static @Nullable String answer(String key) {
		return DOLLAR_KEY.equals(key) ? "$" : BACKSLASH_KEY.equals(key) ? "\\" : BRACE_KEY.equals(key) ? "{" : null;
	}

}
