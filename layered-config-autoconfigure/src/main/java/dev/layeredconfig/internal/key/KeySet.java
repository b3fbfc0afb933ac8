package dev.layeredconfig.internal.key;

import java.util.Collection;
import java.util.NavigableSet;
import java.util.TreeSet;

/**
 * An immutable set of keys that also matches the variables for them. It compares letters
 * only, so it may match too much, but never too little. That suits masking and deciding
 * what to check.
 */
public final class KeySet {

	private final NavigableSet<String> letters = new TreeSet<>();

	public KeySet(Collection<Key> keys) {
		keys.forEach((key) -> this.letters.add(key.letters()));
	}

	/** Tells whether a key, or a key above it, is in the set. */
	public boolean covers(Key key) {
		for (int size = 1; size <= key.size() && !this.letters.isEmpty(); size++) {
			if (this.letters.contains(key.slice(0, size).letters())) {
				return true;
			}
		}
		return false;
	}

	public boolean hasKeyAtOrBelow(Key prefix) {
		String next = this.letters.ceiling(prefix.letters());
		return next != null && next.startsWith(prefix.letters());
	}

}
