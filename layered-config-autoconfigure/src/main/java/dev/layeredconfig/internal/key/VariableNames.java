package dev.layeredconfig.internal.key;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

import org.jspecify.annotations.Nullable;

import org.springframework.util.StringUtils;

/**
 * Finds the key that a variable means. An underscore may separate two segments or two
 * words of one, so the name is matched against the keys of lower layers and of the
 * records.
 */
public record VariableNames(KeyTree known, KeyTree records) {

	/** Past this many words, trying every split could take long. */
	private static final int MOST_WORDS = 24;

	public Match match(String mount, String variable) {
		List<KeyTree> nodes = List.of(this.known, this.records);
		for (String segment : Spelling.segments(mount)) {
			nodes = KeyTree.step(nodes, Spelling.squash(segment));
		}
		// What JSON in a variable spreads into is a key already.
		int end = 0;
		while (end < variable.length() && variable.charAt(end) != '.' && variable.charAt(end) != '[') {
			end++;
		}
		String name = variable.substring(0, end).toLowerCase(Locale.ROOT);
		List<String> words = words(name, name.contains("__") ? "__" : "_");
		Match match = name.contains("__") ? spelledOut(nodes, words)
				: search((words.size() > MOST_WORDS) ? List.of() : nodes, words, 0, new HashMap<>());
		return new Match(Spelling.join(mount, match.key()) + variable.substring(end), match.matched(), match.known(),
				match.certain() || end < variable.length());
	}

	/**
	 * Returns the key of a plain variable, where every underscore separates two segments.
	 */
	public static String plainKey(String variable) {
		return words(variable.toLowerCase(Locale.ROOT), "_").stream()
			.map(VariableNames::guess)
			.reduce("", Spelling::join);
	}

	/**
	 * Takes a prefix, as it is written or as variables spell it, off a variable's name. A
	 * leading {@code __} stays, since it says that {@code __} separates the segments.
	 * @return null if the variable does not have the prefix
	 */
	public static @Nullable String withoutPrefix(String prefix, String variable) {
		String written = StringUtils.trimTrailingCharacter(prefix, '_');
		for (String spelling : List.of(written, Spelling.variablePrefix(written))) {
			if (variable.startsWith(spelling + "_")) {
				return variable.substring(spelling.length() + (variable.startsWith("__", spelling.length()) ? 0 : 1));
			}
		}
		return null;
	}

	private static List<String> words(String name, String separator) {
		return Arrays.stream(StringUtils.delimitedListToStringArray(name, separator))
			.filter((word) -> !word.isEmpty())
			.toList();
	}

	private static Match spelledOut(List<KeyTree> start, List<String> segments) {
		List<KeyTree> nodes = start;
		String key = "";
		for (String segment : segments) {
			String spelling = KeyTree.spelling(nodes, Spelling.squash(segment));
			key = Spelling.join(key, (spelling != null) ? spelling : guess(segment.replace('_', '-')));
			nodes = KeyTree.step(nodes, Spelling.squash(segment));
		}
		return new Match(key, segments.size(), nodes.stream().anyMatch(KeyTree::isLeaf), true);
	}

	private static Match search(List<KeyTree> nodes, List<String> words, int from, Map<List<Object>, Match> seen) {
		if (from == words.size()) {
			boolean known = nodes.stream().anyMatch(KeyTree::isLeaf);
			return new Match("", 0, known, known);
		}
		List<Object> state = List.of(nodes, from);
		Match best = seen.get(state);
		if (best != null) {
			return best;
		}
		String rest = words.subList(from, words.size()).stream().map(VariableNames::guess).reduce("", Spelling::join);
		best = new Match(rest, 0, false, false);
		for (int to = from + 1; to <= words.size(); to++) {
			String segment = String.join("-", words.subList(from, to));
			String spelling = KeyTree.spelling(nodes, Spelling.squash(segment));
			List<KeyTree> next = KeyTree.step(nodes, Spelling.squash(segment));
			// A new map key takes several words only where keys follow that say where it
			// ends.
			boolean open = spelling == null && to > from + 1;
			if (next.isEmpty() || (open && (to == words.size() || Spelling.isNumber(words.get(from))
					|| next.stream().noneMatch(KeyTree::hasChildren)))) {
				continue;
			}
			Match tail = search(next, words, to, seen);
			Match match = new Match(Spelling.join((spelling != null) ? spelling : guess(segment), tail.key()),
					tail.matched() + ((spelling != null) ? to - from : 0), tail.known(), tail.certain());
			if ((!open || match.known()) && match.beats(best)) {
				best = match;
			}
		}
		seen.put(state, best);
		return best;
	}

	private static String guess(String word) {
		return Spelling.isNumber(word) ? "[" + word + "]" : word;
	}

	/**
	 * The key for a variable.
	 *
	 * @param matched how many words were found by name
	 * @param known whether a lower layer or a record has this very key
	 * @param certain false if the key is a guess, and other splits should find it too
	 */
	public record Match(String key, int matched, boolean known, boolean certain) {
		boolean beats(Match other) {
			return (this.known != other.known) ? this.known : this.matched > other.matched;
		}

	}

}
