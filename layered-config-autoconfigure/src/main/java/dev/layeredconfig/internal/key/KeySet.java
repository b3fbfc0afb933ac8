package dev.layeredconfig.internal.key;

import java.util.Collection;
import java.util.NavigableSet;
import java.util.TreeSet;

/**
 * An immutable set of keys that also matches the variables for them. It compares letters
 * only, so {@code pool.size} matches {@code pool-size}.
 */
public final class KeySet {

	private final NavigableSet<String> letters = new TreeSet<>();

	public KeySet(Collection<Key> keys) {
		keys.forEach((key) -> this.letters.add(key.letters()));
	}

	public boolean contains(Key key) {
		return !this.letters.isEmpty() && this.letters.contains(key.letters());
	}

	/** Tells whether a key, or a key above it, is in the set. */
	public boolean covers(Key key) {
		for (int size = 1; size <= key.size() && !this.letters.isEmpty(); size++) {
			if (contains(key.slice(0, size))) {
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
