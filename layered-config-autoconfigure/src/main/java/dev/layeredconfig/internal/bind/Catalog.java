package dev.layeredconfig.internal.bind;

import java.util.ArrayList;
import java.util.Collection;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

import dev.layeredconfig.annotation.DefaultFrom;
import dev.layeredconfig.annotation.EnvName;
import dev.layeredconfig.annotation.RenamedFrom;
import dev.layeredconfig.internal.schema.Descriptions;
import dev.layeredconfig.internal.schema.Field;
import dev.layeredconfig.internal.schema.Schema;
import dev.layeredconfig.internal.schema.Shape;
import dev.layeredconfig.internal.stack.KeyTree;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.properties.source.ConfigurationPropertyName;

/**
 * The properties types that an application has. It does not change; a new type makes a
 * new catalog.
 */
public final class Catalog {

	private final Map<Class<?>, Schema> records;

	private final List<Schema> beans;

	private final Descriptions descriptions;

	private final KeyTree keys = new KeyTree();

	private final Map<Shape, KeyTree> elementTrees = new IdentityHashMap<>();

	public Catalog(Descriptions descriptions) {
		this(Map.of(), List.of(), descriptions);
	}

	private Catalog(Map<Class<?>, Schema> records, List<Schema> beans, Descriptions descriptions) {
		this.records = records;
		this.beans = beans;
		this.descriptions = descriptions;
		records.values()
			.forEach((schema) -> grow(this.keys.add(schema.prefix().toString()), schema.root(), new ArrayList<>()));
		beans.forEach((schema) -> this.keys.add(schema.prefix().toString()));
	}

	public Catalog with(Collection<Schema> moreRecords, List<Schema> moreBeans) {
		Map<Class<?>, Schema> all = new LinkedHashMap<>(this.records);
		moreRecords.forEach((schema) -> all.putIfAbsent(schema.type(), schema));
		return new Catalog(all, Stream.concat(this.beans.stream(), moreBeans.stream()).toList(), this.descriptions);
	}

	private void grow(KeyTree node, Shape shape, List<Shape> path) {
		if (shape instanceof Shape.Fields record) {
			if (!path.contains(record)) {
				path.add(record);
				record.fields().forEach((field) -> grow(node, field, path));
				path.remove(record);
			}
		}
		else if (shape instanceof Shape.Variants variants) {
			node.add(Shape.Variants.KEY).markLeaf();
			variants.byName().values().forEach((record) -> grow(node, record, path));
		}
		else if (shape instanceof Shape.ListOf list) {
			node.holds(elements(list.element()), true);
		}
		else if (shape instanceof Shape.MapOf map) {
			node.holds(elements(map.value()), false);
		}
		node.markLeaf();
	}

	private void grow(KeyTree parent, Field field, List<Shape> path) {
		RenamedFrom renamed = field.annotation(RenamedFrom.class);
		DefaultFrom from = field.annotation(DefaultFrom.class);
		EnvName variable = field.annotation(EnvName.class);
		List<KeyTree> nodes = new ArrayList<>(List.of(parent.add(field.name())));
		if (renamed != null) {
			nodes.add((renamed.value().contains(".") ? this.keys : parent).add(renamed.value()));
		}
		if (from != null) {
			nodes.add(this.keys.add(from.value()));
		}
		nodes.forEach((node) -> grow(node, field.shape(), path));
		if (field.secret()) {
			nodes.forEach(KeyTree::markSecret);
		}
		if (variable != null && holdsSecret(field)) {
			this.keys.markSecret(variable.value());
		}
	}

	private static boolean holdsSecret(Field field) {
		return field.secret()
				|| (field.shape() instanceof Shape.Fields record && record.fields().stream().anyMatch(Field::secret));
	}

	private KeyTree elements(Shape shape) {
		KeyTree tree = this.elementTrees.get(shape);
		if (tree == null) {
			tree = new KeyTree();
			this.elementTrees.put(shape, tree);
			grow(tree, shape, new ArrayList<>());
		}
		return tree;
	}

	public KeyTree keys() {
		return this.keys;
	}

	public Collection<Schema> records() {
		return this.records.values();
	}

	public @Nullable Schema record(Class<?> type) {
		return this.records.get(type);
	}

	/** Gives the properties classes that are not records. */
	public List<Schema> beans() {
		return this.beans;
	}

	public Descriptions descriptions() {
		return this.descriptions;
	}

	/** Finds the field that a key sets, or that holds the element that it sets. */
	public @Nullable Field field(ConfigurationPropertyName name) {
		return this.records.values()
			.stream()
			.map((schema) -> KeyPath.follow(schema, name))
			.filter(KeyPath::known)
			.map(KeyPath::field)
			.filter(Objects::nonNull)
			.findFirst()
			.orElse(null);
	}

}
