package dev.layeredconfig.internal.audit;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.key.Spelling;
import dev.layeredconfig.internal.schema.Metadata;

/** How far one key leads into some trees of known keys. */
final class KeyWalk {

	/** Variables with more words than this are no keys. */
	private static final int MOST_JOINED_WORDS = 8;

	private final Key key;

	/** The nodes that are reached after each number of segments. */
	private final List<Set<KeyNode>> reached = new ArrayList<>();

	/** The positions that a name led to, as opposed to an index or a map key. */
	private final BitSet named = new BitSet();

	private int openFrom = -1;

	/**
	 * Follows a key.
	 * @param variable whether several of its segments may be the words of one
	 */
	KeyWalk(List<KeyNode> roots, Key key, boolean variable) {
		this.key = key;
		for (int i = 0; i <= key.size(); i++) {
			this.reached.add(new LinkedHashSet<>());
		}
		roots.forEach((root) -> root.addTo(at(0)));
		for (int i = 0; i <= key.size(); i++) {
			for (KeyNode node : at(i)) {
				this.openFrom = node.open ? i : this.openFrom;
				step(node, i, Math.min(key.size(), i + (variable ? MOST_JOINED_WORDS : 1)));
			}
		}
	}

	private void step(KeyNode node, int from, int furthest) {
		for (int to = from + 1; to <= furthest; to++) {
			KeyNode child = node.children.get(Spelling.squash(this.key.slice(from, to).toString()));
			if (child != null) {
				child.addTo(at(to));
				this.named.set(to);
			}
			if (node.element != null && (!node.list || (to == from + 1 && this.key.isNumber(from)))
					&& (to == from + 1 || to < this.key.size())) {
				node.element.addTo(at(to));
			}
		}
	}

	Key key() {
		return this.key;
	}

	Set<KeyNode> at(int position) {
		return this.reached.get(position);
	}

	/** Tells whether something reads the whole key. */
	boolean isKnown() {
		return this.openFrom >= 0 || endsAtLeaf();
	}

	boolean endsAtLeaf() {
		return at(this.key.size()).stream().anyMatch((node) -> node.leaf);
	}

	/** Returns after how many segments any key is taken, or -1. */
	int openFrom() {
		return this.openFrom;
	}

	/** Returns how many of the segments mean something. */
	int depth() {
		int depth = this.key.size();
		while (depth > 0 && at(depth).isEmpty()) {
			depth--;
		}
		return depth;
	}

	/** Tells whether the segment that ends at a position is a known name. */
	boolean isNamed(int position) {
		return this.named.get(position);
	}

	/** Returns the names that may follow a position. */
	List<String> namesAfter(int position) {
		return at(position).stream()
			.flatMap((node) -> node.children.values().stream())
			.map((child) -> child.name)
			.distinct()
			.toList();
	}

	/** Returns what metadata says about the segments up to a position. */
	List<Metadata.Property> propertiesAt(int position) {
		return at(position).stream().flatMap((node) -> node.properties.stream()).toList();
	}

}
