package dev.layeredconfig.internal.audit;

import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;

import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.schema.ClassProperty;
import dev.layeredconfig.internal.schema.Metadata;
import dev.layeredconfig.internal.schema.PropertiesTypes;
import dev.layeredconfig.internal.settings.Settings;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.support.SpringApplicationJsonEnvironmentPostProcessor;
import org.springframework.core.ResolvableType;
import org.springframework.util.ConcurrentReferenceHashMap;
import org.springframework.util.function.SingletonSupplier;

/** Builds the trees of the keys that metadata, properties types and code name. */
final class KnownKeys {

	private static final Map<ClassLoader, KeyNode> METADATA = new ConcurrentReferenceHashMap<>();

	private KnownKeys() {
	}

	/** Returns the keys of a class loader's metadata, which its applications share. */
	static KeyNode inMetadata(Metadata metadata, ClassLoader classLoader) {
		return METADATA.computeIfAbsent(classLoader, (absent) -> read(metadata, classLoader));
	}

	private static KeyNode read(Metadata metadata, ClassLoader classLoader) {
		KeyNode root = new KeyNode("");
		root.inMetadata = true;
		for (Metadata.Property property : metadata.properties()) {
			KeyNode node = root.add(Key.of(property.name()));
			node.properties.add(property);
			if (!property.isRemoved()) {
				node.holds(SingletonSupplier.of(() -> insideValue(property.type(), classLoader)));
			}
		}
		for (Metadata.Group group : metadata.groups()) {
			KeyNode node = root.add(Key.of(group.name()));
			String type = group.type();
			node.groupSource = (group.sourceType() != null) ? group.sourceType() : type;
			if (type != null) {
				node.types.add(SingletonSupplier.of(() -> insideGroup(type, classLoader)));
			}
		}
		metadata.ignored().forEach((name) -> root.add(Key.of(name)).open = true);
		root.add(Key.of(SpringApplicationJsonEnvironmentPostProcessor.SPRING_APPLICATION_JSON_PROPERTY)).leaf = true;
		return root;
	}

	private static KeyNode insideValue(@Nullable String name, ClassLoader classLoader) {
		ResolvableType type = (name != null) ? TypeKeys.load(name, classLoader) : null;
		return TypeKeys.of((type != null) ? type : ResolvableType.forClass(Object.class));
	}

	/** Metadata lists a group's keys, so a type that hides its own adds nothing. */
	private static KeyNode insideGroup(String name, ClassLoader classLoader) {
		ResolvableType type = TypeKeys.load(name, classLoader);
		return (type != null && (!TypeKeys.of(type).open || ClassProperty.elementOf(type) != null)) ? TypeKeys.of(type)
				: new KeyNode("");
	}

	/** Returns the keys of the properties types that have beans. */
	static KeyNode inTypes(PropertiesTypes types) {
		KeyNode root = new KeyNode("");
		Stream.concat(types.records().stream(), types.classes().stream())
			.forEach((schema) -> root.add(schema.prefix()).types.add(() -> TypeKeys.of(schema.root().type())));
		root.add(Key.of(Settings.PREFIX)).types.add(() -> TypeKeys.of(ResolvableType.forClass(Settings.class)));
		return root;
	}

	/**
	 * Returns the keys that code or files name.
	 * @param opens tells whether all keys below a prefix that code works with count as
	 * read
	 */
	static KeyNode in(List<Mentions> all, ClassLoader classLoader, Predicate<Key> opens) {
		KeyNode root = new KeyNode("");
		for (Mentions mentions : all) {
			mentions.keys.forEach(
					(key) -> root.add(Key.of(key)).holds(() -> TypeKeys.of(ResolvableType.forClass(String[].class))));
			mentions.prefixes.stream()
				.map(Key::of)
				.filter((prefix) -> !prefix.isEmpty() && opens.test(prefix))
				.forEach((prefix) -> root.add(prefix).open = true);
			mentions.types.forEach((bound) -> root.add(Key.of(bound.prefix())).types.add(SingletonSupplier.of(() -> {
				ResolvableType type = TypeKeys.load(bound.className(), classLoader);
				boolean counts = type != null && (!TypeKeys.of(type).open
						|| (!bound.prefix().isEmpty() && opens.test(Key.of(bound.prefix()))));
				return (type != null && counts) ? TypeKeys.of(type) : new KeyNode("");
			})));
		}
		return root;
	}

}
