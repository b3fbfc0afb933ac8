package dev.layeredconfig.internal.audit;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;

import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.key.Spelling;
import dev.layeredconfig.internal.schema.Metadata;
import org.jspecify.annotations.Nullable;

/**
 * One segment in a tree of the keys that something reads. A tree is filled once, before
 * it is shared. The keys inside a type are looked for only when a key leads there.
 */
final class KeyNode {

	final String name;

	/** The children, by their letters. */
	final Map<String, KeyNode> children = new LinkedHashMap<>(2);

	/** The trees of the types that are bound from this key. */
	final List<Supplier<KeyNode>> types = new ArrayList<>(0);

	/** What metadata says about this very key. */
	final List<Metadata.Property> properties = new ArrayList<>(0);

	/** The class that declares this key as a group in metadata. */
	@Nullable String groupSource;

	/** Stands for each index of a list, or each key of a map. */
	@Nullable KeyNode element;

	boolean list;

	/** Whether a value at this key is read. */
	boolean leaf;

	/** Whether every key below this one is read. */
	boolean open;

	/** Whether metadata has a key at or below this one. */
	boolean inMetadata;

	KeyNode(String name) {
		this.name = name;
	}

	/** Returns the node of a key below this one, and adds it if need be. */
	KeyNode add(Key key) {
		KeyNode node = this;
		for (int i = 0; i < key.size(); i++) {
			String segment = key.slice(i, i + 1).toString();
			node = node.children.computeIfAbsent(Spelling.squash(segment), (letters) -> new KeyNode(segment));
			node.inMetadata = this.inMetadata;
		}
		return node;
	}

	/** Makes this the key of a value of a type, which is first needed below the key. */
	void holds(Supplier<KeyNode> type) {
		this.leaf = true;
		this.types.add(type);
	}

	/** Adds this node, and the trees of its types, to some nodes. */
	void addTo(Set<KeyNode> nodes) {
		if (nodes.add(this)) {
			this.types.forEach((type) -> type.get().addTo(nodes));
		}
	}

}
