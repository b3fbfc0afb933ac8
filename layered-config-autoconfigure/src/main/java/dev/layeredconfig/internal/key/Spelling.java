package dev.layeredconfig.internal.key;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

import org.jspecify.annotations.Nullable;

/**
 * Works on the text of keys and variables: joining, comparing, and finding the likely
 * intended word.
 */
public final class Spelling {

	private Spelling() {
	}

	/** Reduces any spelling of a key or variable to its letters and digits. */
	public static String squash(String text) {
		int kept = 0;
		while (kept < text.length() && isSquashed(text.charAt(kept))) {
			kept++;
		}
		if (kept == text.length()) {
			return text;
		}
		StringBuilder squashed = new StringBuilder(text.length()).append(text, 0, kept);
		for (int i = kept; i < text.length(); i++) {
			if (Character.isLetterOrDigit(text.charAt(i))) {
				squashed.append(Character.toLowerCase(text.charAt(i)));
			}
		}
		return squashed.toString();
	}

	private static boolean isSquashed(char character) {
		return (character >= 'a' && character <= 'z') || (character >= '0' && character <= '9');
	}

	/** Splits a key into segments. An indexed one keeps its brackets. */
	static List<String> segments(String key) {
		List<String> segments = new ArrayList<>(4);
		int start = 0;
		while (start < key.length()) {
			int end = endOfSegment(key, start);
			if (end > start) {
				segments.add(key.substring(start, end));
			}
			start = (end < key.length() && key.charAt(end) == '.') ? end + 1 : end;
		}
		return segments;
	}

	/** Returns where the segment that starts at a position ends. It may be empty. */
	public static int endOfSegment(String key, int start) {
		boolean opens = key.startsWith("[", start);
		int end = opens ? closingBracket(key, start) + 1 : 0;
		if (end == 0) {
			end = start + (opens ? 1 : 0);
			while (end < key.length() && key.charAt(end) != '.' && key.charAt(end) != '[') {
				end++;
			}
		}
		return end;
	}

	/** Returns the position of the bracket that matches an opening one, or -1. */
	public static int closingBracket(String key, int opening) {
		int depth = 0;
		for (int i = opening; i < key.length(); i++) {
			depth += (key.charAt(i) == '[') ? 1 : (key.charAt(i) == ']') ? -1 : 0;
			if (depth == 0) {
				return i;
			}
		}
		return -1;
	}

	public static String join(String parent, String child) {
		return (parent.isEmpty() || child.isEmpty() || child.startsWith("[")) ? parent + child : parent + "." + child;
	}

	public static boolean isNumber(String text) {
		for (int i = 0; i < text.length(); i++) {
			if (text.charAt(i) < '0' || text.charAt(i) > '9') {
				return false;
			}
		}
		return !text.isEmpty();
	}

	/** Gives the variable that sets a key. Boot's own mapping wants no dashes. */
	public static String variable(@Nullable String prefix, String key) {
		String name = segments(key).stream()
			.map((segment) -> (prefix != null) ? segment.replaceAll("[\\[\\]]", "").replace('-', '_')
					: segment.replaceAll("[\\[\\]-]", ""))
			.collect(Collectors.joining("_"))
			.toUpperCase(Locale.ROOT);
		return (prefix != null) ? variablePrefix(prefix) + "_" + name : name;
	}

	/** Spells a prefix as variables do: {@code my-shop} is {@code MY_SHOP}. */
	static String variablePrefix(String prefix) {
		return prefix.replaceAll("_+$", "").replaceAll("[.-]", "_").toUpperCase(Locale.ROOT);
	}

	/** Spells an enum's constants as configuration files do. */
	public static List<String> constants(Class<?> type) {
		return Arrays.stream(type.getEnumConstants()).map((each) -> constant((Enum<?>) each)).toList();
	}

	public static String constant(Enum<?> constant) {
		return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
	}

	/** Gives the candidate that a word is most likely a slip for, or null. */
	public static @Nullable String closest(String word, Collection<String> candidates) {
		String typed = squash(word);
		String best = null;
		int least = ((typed.length() <= 4) ? 1 : 2) + 1;
		for (String candidate : candidates) {
			String known = squash(candidate);
			int distance = (Math.abs(known.length() - typed.length()) < least) ? distance(typed, known) : least;
			if (distance < least) {
				best = candidate;
				least = distance;
			}
		}
		return best;
	}

	/** Tells whether two words differ by one letter, or by two that are swapped. */
	public static boolean isOneSlipFrom(String typed, String known) {
		String a = squash(typed);
		String b = squash(known);
		return Math.abs(a.length() - b.length()) < 2 && distance(a, b) == 1;
	}

	/** Edit distance, where swapping two neighbours is one edit. */
	private static int distance(String a, String b) {
		int[][] d = new int[a.length() + 1][b.length() + 1];
		for (int i = 0; i <= a.length(); i++) {
			for (int j = 0; j <= b.length(); j++) {
				if (i == 0 || j == 0) {
					d[i][j] = i + j;
					continue;
				}
				d[i][j] = Math.min(Math.min(d[i - 1][j], d[i][j - 1]) + 1,
						d[i - 1][j - 1] + ((a.charAt(i - 1) == b.charAt(j - 1)) ? 0 : 1));
				if (i > 1 && j > 1 && a.charAt(i - 1) == b.charAt(j - 2) && a.charAt(i - 2) == b.charAt(j - 1)) {
					d[i][j] = Math.min(d[i][j], d[i - 2][j - 2] + 1);
				}
			}
		}
		return d[a.length()][b.length()];
	}

}
