package dev.layeredconfig.internal.format;

import dev.layeredconfig.spi.Limits;

/**
 * Checks the limits while a tree is parsed, before a huge one can fill the heap.
 */
final class TreeSizeCounter {

	private static final int COLLECTIONS_PER_KEY = 4;

	private final Limits limits;

	private long values;

	private long collections;

	private long characters;

	TreeSizeCounter(Limits limits) {
		this.limits = limits;
	}

	long values() {
		return this.values;
	}

	void addValues(long count) {
		this.values += count;
		this.limits.checkKeys((int) Math.min(this.values, Integer.MAX_VALUE));
	}

	long characters() {
		return this.characters;
	}

	/** Counts the length of values, which YAML aliases can multiply. */
	void addCharacters(long count) {
		this.characters += count;
		this.limits.checkSize(this.characters);
	}

	void add(TreeSizeCounter other) {
		this.collections += other.collections;
		this.limits.checkKeys((int) (this.collections / COLLECTIONS_PER_KEY));
		addValues(other.values);
		addCharacters(other.characters);
	}

	void addCollection(int depth) {
		this.limits.checkDepth(depth);
		this.limits.checkKeys((int) (++this.collections / COLLECTIONS_PER_KEY));
	}

}
