package dev.layeredconfig.internal.key;

import java.util.HashSet;
import java.util.Map;
import java.util.Set;

import org.jspecify.annotations.Nullable;

/**
 * The other names that a layer's entries answer to because they were made from variables.
 *
 * @param byVariable the keys, by the variables' own names
 * @param guesses the keys whose split into segments is only a guess, by their letters
 */
public record VariableAliases(Map<String, String> byVariable, Map<String, String> guesses) {
	/** Returns the key of the entry that answers to a name, or null. */
	public @Nullable String keyOf(String name) {
		String key = this.byVariable.get(name);
		if (key != null || this.guesses.isEmpty()) {
			return key;
		}
		key = this.guesses.get(Spelling.squash(name));
		// A name may join the variable's words, but not split one.
		return (key != null && segmentEnds(key).containsAll(segmentEnds(name))) ? key : null;
	}

	private static Set<Integer> segmentEnds(String key) {
		Set<Integer> offsets = new HashSet<>();
		int offset = 0;
		for (String segment : Spelling.segments(key)) {
			offset += Spelling.squash(segment).length();
			offsets.add(offset);
		}
		return offsets;
	}
}
