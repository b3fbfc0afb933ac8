package dev.layeredconfig.internal.report;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Regular expressions for the text that Boot's converters accept, short of a number that
 * overflows. They mean the same in Java and in JavaScript, and so have no flags.
 */
final class ValuePatterns {

	/** Spring's placeholder, or the one that a build fills in. */
	static final String PLACEHOLDER = "\\$\\{|@[\\w.-]+@";

	private static final String SIGNED = "[+-]?[0-9]+";

	private static final String DURATION_UNIT = "([nNuUmM]?[sS]|[mMhHdD])?";

	private static final String TIME = "[tT](?=[0-9+-])" + parts("h", "m") + "(" + SIGNED + "([.,][0-9]{0,9})?[sS])?";

	/** {@code Duration.parse} refuses a last {@code T} only in upper case. */
	private static final String ISO_DURATION = "[+-]?[pP](" + SIGNED + "[dD](t|" + TIME + ")?|" + TIME + ")";

	/** With mixed signs, only arithmetic could tell. */
	private static final String NEGATIVE = "-[^-]*[1-9][^-]*$|\\+?[pP][tT]?-[0-9.,]*[1-9][0-9.,]*[a-zA-Z]t?\\s*$";

	static final String BOOLEAN = whole("\\s*(" + Stream.of("true", "false", "yes", "no", "on", "off", "0", "1")
		.map(ValuePatterns::anyCase)
		.collect(Collectors.joining("|")) + ")?\\s*");

	static final String INTEGER = whole("\\s*[+-]?([0-9\\s]*|(0[xX]|#)[0-9a-fA-F\\s]+)");

	static final String NUMBER = whole("[0-9.eE+\\s-]*[fFdD]?|[+-]?(Infinity|NaN)");

	static final String DURATION = whole("(" + SIGNED + DURATION_UNIT + "|" + ISO_DURATION + ")?");

	static final String TIMEOUT = whole("(\\s*(?!" + NEGATIVE + ")(" + anyCase("infinite") + "|" + SIGNED
			+ DURATION_UNIT + "|" + ISO_DURATION + ")\\s*)?");

	static final String DATA_SIZE = whole("(\\s*([+-]\\s*)?[0-9][0-9\\s]*(([KMGT]\\s*)?B\\s*)?)?");

	static final String PERIOD = whole(SIGNED + "|([+-]?[pP](?=.))?" + parts("y", "m", "w", "d"));

	private static final String ESCAPE = "\\\\(?:[dDwWsSnrtf^$\\\\.*+?()\\[\\]{}|/]|u\\p{XDigit}{4})";

	/** A range may neither start nor end with a class such as {@code \w}. */
	private static final String CHARACTER_CLASS = "\\[(?:(?!\\\\[dDwWsS]-[^\\]]|-\\\\[dDwWsS]|&&)(?:" + ESCAPE
			+ "|\\\\-|[^\\[\\]\\\\]))++]";

	private static final Pattern PORTABLE = Pattern.compile("(?:(?!\\(\\?[^:=!]|[*+?]\\+)(?:" + ESCAPE + "|\\\\[bB1-9]|"
			+ CHARACTER_CLASS + "|\\{\\d+(?:,\\d*)?}(?!\\+)|[^\\\\\\[\\]{}]))*+");

	private ValuePatterns() {
	}

	private static String whole(String pattern) {
		return PLACEHOLDER + "|^(" + pattern + ")$";
	}

	/** Gives optional amounts of some units, in order. */
	private static String parts(String... units) {
		return Arrays.stream(units).map((unit) -> "(" + SIGNED + anyCase(unit) + ")?").collect(Collectors.joining());
	}

	private static String anyCase(String word) {
		return letters(word).collect(Collectors.joining());
	}

	private static Stream<String> letters(String word) {
		return word.chars()
			.filter(Character::isLetterOrDigit)
			.mapToObj((c) -> Character.isDigit(c) ? Character.toString(c)
					: "[" + Character.toString(Character.toLowerCase(c)) + Character.toString(Character.toUpperCase(c))
							+ "]");
	}

	/**
	 * Gives a pattern for the names of an enum, whose case and separators Boot ignores.
	 */
	static String constants(List<String> names) {
		return whole("\\s*(" + anySpelling(names, "[\\W_]*") + ")?\\s*");
	}

	/**
	 * Gives a pattern for the other ways to write some keys: in another spelling, or with
	 * further segments. It leaves out the keys themselves, as ajv's strict mode demands.
	 */
	static String otherSpellings(Collection<String> keys) {
		String exact = keys.stream()
			.map((key) -> key.replaceAll("[\\^$\\\\.*+?()\\[\\]{}|]", "\\\\$0"))
			.collect(Collectors.joining("|"));
		return "^(?!(" + exact + ")$)(" + anySpelling(keys, "[-_]?") + ")([.\\[].*)?$";
	}

	private static String anySpelling(Collection<String> names, String separator) {
		return names.stream()
			.map((name) -> letters(name).collect(Collectors.joining(separator)))
			.collect(Collectors.joining("|"));
	}

	/**
	 * Tells whether a Java expression means the same to other validators, which compile
	 * it as JavaScript does with the {@code u} flag.
	 */
	static boolean isPortable(String regexp) {
		return PORTABLE.matcher(regexp).matches();
	}

}
