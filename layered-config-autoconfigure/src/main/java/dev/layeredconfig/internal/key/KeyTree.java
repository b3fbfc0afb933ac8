package dev.layeredconfig.internal.key;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

import org.jspecify.annotations.Nullable;

/**
 * Known keys arranged by segment, against which {@link VariableNames} matches a variable.
 * A node can also stand for every index of a list or every key of a map. A tree is filled
 * once, before it is shared.
 */
public final class KeyTree {

	private final String spelling;

	private final Map<String, KeyTree> children = new LinkedHashMap<>(4);

	private final Set<KeyTree> elements = new LinkedHashSet<>(0);

	private boolean list;

	private boolean leaf;

	public KeyTree() {
		this("");
	}

	private KeyTree(String spelling) {
		this.spelling = spelling;
	}

	/** Returns the node of a key below this one, and adds it if need be. */
	public KeyTree add(String key) {
		KeyTree node = this;
		for (String segment : Spelling.segments(key)) {
			node = node.children.computeIfAbsent(Spelling.squash(segment), (squashed) -> new KeyTree(segment));
		}
		return node;
	}

	/** Makes this node a list or map whose elements have the keys of another tree. */
	public void addElements(KeyTree element, boolean isList) {
		this.elements.add(element);
		this.list = isList;
	}

	/** Records that a value can stand at this node. */
	public void markLeaf() {
		this.leaf = true;
	}

	/** Follows one segment from each of some nodes. */
	static List<KeyTree> step(List<KeyTree> nodes, String squashed) {
		List<KeyTree> next = new ArrayList<>(2);
		for (KeyTree node : nodes) {
			KeyTree child = node.children.get(squashed);
			if (child != null) {
				next.add(child);
			}
			if (!node.list || Spelling.isNumber(squashed)) {
				next.addAll(node.elements);
			}
		}
		return next;
	}

	/** Returns how the first of some nodes that has a child spells it, or null. */
	static @Nullable String spelling(List<KeyTree> nodes, String squashed) {
		for (KeyTree node : nodes) {
			KeyTree child = node.children.get(squashed);
			if (child != null) {
				return child.spelling;
			}
		}
		return null;
	}

	boolean isLeaf() {
		return this.leaf;
	}

	boolean hasChildren() {
		return !this.children.isEmpty() || !this.elements.isEmpty();
	}

}
