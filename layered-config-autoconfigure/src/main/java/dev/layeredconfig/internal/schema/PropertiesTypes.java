package dev.layeredconfig.internal.schema;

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
import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.key.KeyTree;
import dev.layeredconfig.internal.schema.Shape.Field;
import org.jspecify.annotations.Nullable;

import org.springframework.util.Assert;

/** All the properties types that an application is known to have. Immutable. */
public final class PropertiesTypes {

	private final Map<Class<?>, Schema> records;

	private final List<Schema> classes;

	private final Descriptions descriptions;

	private final KeyTree keys = new KeyTree();

	private final SecretKeys secretKeys;

	public PropertiesTypes(Descriptions descriptions) {
		this(Map.of(), List.of(), descriptions);
	}

	private PropertiesTypes(Map<Class<?>, Schema> records, List<Schema> classes, Descriptions descriptions) {
		this.records = records;
		this.classes = classes;
		this.descriptions = descriptions;
		Map<Shape, KeyTree> elements = new IdentityHashMap<>();
		List<SecretKeys.Root> roots = new ArrayList<>();
		List<Key> variables = new ArrayList<>();
		for (Schema schema : all().toList()) {
			KeyTree node = this.keys.add(schema.prefix().toString());
			if (schema.hasOurConversions()) {
				addKeys(node, schema.root(), new ArrayList<>(), elements);
			}
			roots.add(new SecretKeys.Root(schema.prefix(), schema.root().type(), false));
			for (Field field : schema.fields().toList()) {
				field.otherKeys().forEach((key) -> roots.add(new SecretKeys.Root(key, field.shape().type())));
				EnvName variable = field.annotation(EnvName.class);
				if (variable != null && SecretKeys.containsSecret(field.shape().type())) {
					variables.add(Key.of(variable.value()));
				}
			}
		}
		this.secretKeys = new SecretKeys(roots, variables);
	}

	/** Returns these types and some more, or this instance if none is new. */
	public PropertiesTypes and(Collection<Schema> moreRecords, List<Schema> moreClasses) {
		Map<Class<?>, Schema> allRecords = new LinkedHashMap<>(this.records);
		moreRecords.forEach((schema) -> allRecords.putIfAbsent(schema.type(), schema));
		List<Schema> allClasses = Stream.concat(this.classes.stream(), moreClasses.stream()).distinct().toList();
		return (allRecords.size() == this.records.size() && allClasses.size() == this.classes.size()) ? this
				: new PropertiesTypes(allRecords, allClasses, this.descriptions);
	}

	private void addKeys(KeyTree node, Shape shape, List<Shape> path, Map<Shape, KeyTree> elements) {
		node.markLeaf();
		if (shape instanceof Shape.Fields record && !path.contains(record)) {
			path.add(record);
			record.fields()
				.forEach((field) -> nodesOf(field, node)
					.forEach((each) -> addKeys(each, field.shape(), path, elements)));
			path.remove(record);
		}
		else if (shape instanceof Shape.Variants variants) {
			node.add(Shape.Variants.KEY).markLeaf();
			variants.byName().values().forEach((record) -> addKeys(node, record, path, elements));
		}
		else if (shape.isAggregate()) {
			KeyTree fresh = new KeyTree();
			KeyTree known = elements.putIfAbsent(shape.element(), fresh);
			node.addElements((known != null) ? known : fresh, shape instanceof Shape.ListOf);
			if (known == null) {
				addKeys(fresh, shape.element(), new ArrayList<>(), elements);
			}
		}
	}

	/** Returns the nodes of a field's key, its old key, and the key of its default. */
	private List<KeyTree> nodesOf(Field field, KeyTree parent) {
		RenamedFrom renamed = field.annotation(RenamedFrom.class);
		DefaultFrom from = field.annotation(DefaultFrom.class);
		List<KeyTree> nodes = new ArrayList<>(List.of(parent.add(field.name())));
		if (renamed != null) {
			nodes.add((renamed.value().contains(".") ? this.keys : parent).add(renamed.value()));
		}
		if (from != null) {
			nodes.add(this.keys.add(from.value()));
		}
		return nodes;
	}

	/** Returns the keys against which variables are matched. */
	public KeyTree keys() {
		return this.keys;
	}

	public SecretKeys secretKeys() {
		return this.secretKeys;
	}

	/** Returns every type, each once. */
	public Stream<Schema> all() {
		return Stream.concat(this.records.values().stream(), this.classes.stream()).distinct();
	}

	/**
	 * Returns the schema by which a generation would make instances of a type.
	 * @throws IllegalArgumentException if none could, with the reason
	 */
	public Schema forInstancesOf(Class<?> type) {
		List<Schema> beans = this.classes.stream().filter((schema) -> schema.type() == type).toList();
		Schema schema = beans.isEmpty() ? Schema.of(type) : beans.get(0);
		List<String> prefixes = beans.stream().map((each) -> each.prefix().toString()).distinct().toList();
		String obstacle = (prefixes.size() > 1)
				? "it is bound from " + String.join(" and from ", prefixes) + "; give each a subclass of its own"
				: schema.obstacleToFreshInstances();
		Assert.isTrue(obstacle == null, () -> "Live and LayeredConfig give fresh instances of " + type.getName()
				+ ", but " + obstacle + ", or inject the bean itself");
		return schema;
	}

	/**
	 * Returns the types that generations can hold: records, classes with our annotations,
	 * and any other that {@code Live} or {@code LayeredConfig} was asked for.
	 */
	public Collection<Schema> records() {
		return this.records.values();
	}

	public @Nullable Schema record(Class<?> type) {
		return this.records.get(type);
	}

	/**
	 * Returns the other types that have a bean. A change is only tried on them.
	 */
	public List<Schema> classes() {
		return this.classes;
	}

	public Descriptions descriptions() {
		return this.descriptions;
	}

	/**
	 * Finds the field that a key sets, or that holds the element that it sets.
	 */
	public @Nullable Field field(Key key) {
		return all().map((schema) -> KeyPath.follow(schema, key))
			.filter(KeyPath::known)
			.map(KeyPath::field)
			.filter(Objects::nonNull)
			.findFirst()
			.orElse(null);
	}

}
