package dev.layeredconfig.internal.stack;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

import org.jspecify.annotations.Nullable;

/**
 * Keys by their segments, in any spelling. The records' tree also has nodes that stand
 * for any map key or list index, and may loop back for a recursive record.
 */
public final class KeyTree {

	private final String spelling;

	private final Map<String, KeyTree> children = new LinkedHashMap<>(4);

	private final Set<KeyTree> elements = new LinkedHashSet<>(0);

	private final Set<String> secretNames = ConcurrentHashMap.newKeySet(0);

	private boolean list;

	private boolean leaf;

	private boolean secret;

	public KeyTree() {
		this("");
	}

	private KeyTree(String spelling) {
		this.spelling = spelling;
	}

	/** Gives the node of a key below this one, adding it if need be. */
	public KeyTree add(String key) {
		KeyTree node = this;
		for (String segment : Names.segments(key)) {
			node = node.children.computeIfAbsent(Names.squash(segment), (squashed) -> new KeyTree(segment));
		}
		return node;
	}

	/** Makes this node a list or map, whose every element has the keys of another. */
	public void holds(KeyTree element, boolean isList) {
		this.elements.add(element);
		this.list = isList;
	}

	/** Says that a value can stand at this node. */
	public void markLeaf() {
		this.leaf = true;
	}

	/** Says that this node, and all below it, binds to a secret. */
	public void markSecret() {
		this.secret = true;
	}

	/** Says that a key or variable outside the tree binds to a secret. */
	public void markSecret(String name) {
		this.secretNames.add(Names.squash(name));
	}

	public boolean isSecret(String key) {
		if (!this.secretNames.isEmpty() && this.secretNames.contains(Names.squash(key))) {
			return true;
		}
		List<KeyTree> nodes = List.of(this);
		for (String segment : Names.segments(key)) {
			nodes = step(nodes, Names.squash(segment));
			if (nodes.isEmpty() || nodes.stream().anyMatch((node) -> node.secret)) {
				return !nodes.isEmpty();
			}
		}
		return false;
	}

	/** Follows one segment from each of some nodes. */
	static List<KeyTree> step(List<KeyTree> nodes, String squashed) {
		List<KeyTree> next = new ArrayList<>(2);
		for (KeyTree node : nodes) {
			KeyTree child = node.children.get(squashed);
			if (child != null) {
				next.add(child);
			}
			if (!node.list || Names.isNumber(squashed)) {
				next.addAll(node.elements);
			}
		}
		return next;
	}

	/** Gives the spelling of a child that one of some nodes has by name, or null. */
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
