package dev.layeredconfig.internal.reference;

import java.util.function.Function;

import org.jspecify.annotations.Nullable;

/**
 * Finds references in a value. Spring's parser cannot: it would split an ARN at its first
 * colon and take the rest as a default.
 */
public final class ReferenceScanner {

	private static final int LONGEST_SCHEME = 40;

	private ReferenceScanner() {
	}

	/**
	 * Replaces each outermost reference, also inside a plain placeholder's default.
	 * @param replacement takes the text between the braces and gives what stands for the
	 * whole reference, or null to leave it
	 */
	public static String replace(String text, Function<String, @Nullable String> replacement) {
		StringBuilder result = new StringBuilder();
		int done = 0;
		int start = text.indexOf("${");
		while (start >= 0) {
			int next = start + 2;
			if ((start == 0 || text.charAt(start - 1) != '\\') && scheme(text, next) != null) {
				int end = closingBrace(text, next);
				if (end < 0) {
					break;
				}
				String replaced = replacement.apply(text.substring(next, end));
				if (replaced != null) {
					result.append(text, done, start).append(replaced);
					done = end + 1;
				}
				next = end + 1;
			}
			start = text.indexOf("${", next);
		}
		return (done == 0) ? text : result.append(text, done, text.length()).toString();
	}

	/** Gives the scheme if {@code scheme@} stands at an offset, or else null. */
	public static @Nullable String scheme(String text, int offset) {
		for (int i = offset; i < Math.min(text.length(), offset + LONGEST_SCHEME); i++) {
			char c = text.charAt(i);
			if (c == '@' && i > offset) {
				return text.substring(offset, i);
			}
			if (!(c >= 'a' && c <= 'z') && (i == offset || !(c == '-' || (c >= '0' && c <= '9')))) {
				return null;
			}
		}
		return null;
	}

	/** Gives the index of the brace that closes one opened before an offset, or -1. */
	public static int closingBrace(String text, int offset) {
		int depth = 0;
		for (int i = offset; i < text.length(); i++) {
			if (isEscape(text, i)) {
				i++;
			}
			else if (text.charAt(i) == '{') {
				depth++;
			}
			else if (text.charAt(i) == '}' && depth-- == 0) {
				return i;
			}
		}
		return -1;
	}

	static boolean isEscape(String text, int index) {
		return text.charAt(index) == '\\' && index + 1 < text.length() && "#|}".indexOf(text.charAt(index + 1)) >= 0;
	}

}
