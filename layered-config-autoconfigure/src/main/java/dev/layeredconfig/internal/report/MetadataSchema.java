package dev.layeredconfig.internal.report;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;

import dev.layeredconfig.Secret;
import dev.layeredconfig.internal.key.Spelling;
import dev.layeredconfig.internal.schema.Metadata;
import dev.layeredconfig.internal.secrecy.Credentials;

import org.springframework.util.ClassUtils;
import org.springframework.util.ObjectUtils;

/**
 * Adds the keys of the class path's metadata to a JSON Schema. Metadata is partly written
 * by hand and knows nothing of converters, so it refuses only values that surely do not
 * bind, and never an unknown key.
 */
final class MetadataSchema {

	private final Metadata metadata;

	private final ClassLoader classLoader;

	/** The keys that a properties type has described, and knows better. */
	private final Set<KeySchema> typed;

	MetadataSchema(Metadata metadata, ClassLoader classLoader, Set<KeySchema> typed) {
		this.metadata = metadata;
		this.classLoader = classLoader;
		this.typed = typed;
	}

	void addTo(KeySchema root, Predicate<String> wanted) {
		Map<String, Metadata.Property> properties = new TreeMap<>();
		for (Metadata.Property property : this.metadata.properties()) {
			// A name with a wildcard or an index is no key that a file could have.
			if (wanted.test(property.name()) && property.name().matches("[\\w.-]+")) {
				properties.merge(property.name(), property, (first, next) -> first.isRemoved() ? next : first);
			}
		}
		properties.forEach((name, property) -> add(root.at(name), property));
		for (Metadata.Hint hint : this.metadata.hints()) {
			String map = hint.name().replaceFirst("\\.(keys|values)$", "");
			if (properties.containsKey(hint.name())) {
				suggest(root.at(hint.name()).element(), hint);
			}
			else if (properties.containsKey(map) && hint.name().endsWith(".values")) {
				suggest(root.at(map).element(), hint);
			}
		}
		// Last, since a suggested key takes the values that its map has been given.
		for (Metadata.Hint hint : this.metadata.hints()) {
			String map = hint.name().replaceFirst("\\.keys$", "");
			if (!properties.containsKey(hint.name()) && properties.containsKey(map)) {
				hint.values().forEach((key) -> root.at(map).suggestKey(key.value().toString(), key.description()));
			}
		}
	}

	private void add(KeySchema key, Metadata.Property property) {
		key.annotate("description", property.description());
		if (property.deprecation() != null) {
			key.deprecate(advice(property.deprecation(), property.isRemoved()));
		}
		if (this.typed.contains(key) || property.isRemoved()) {
			return;
		}
		key.annotate("default", showsNoSecret(property) ? property.defaultValue() : null);
		// An application may well have a section of its own named debug or trace.
		if (property.type() != null && property.name().contains(".")) {
			describe(key, property.type());
		}
	}

	private static String advice(Metadata.Deprecation deprecation, boolean removed) {
		return (removed ? "Removed, and has no effect" : "Deprecated")
				+ ((deprecation.replacement() != null) ? "; use " + deprecation.replacement() + "." : ".")
				+ ((deprecation.reason() != null) ? " " + deprecation.reason() : "");
	}

	private static boolean showsNoSecret(Metadata.Property property) {
		String type = Objects.requireNonNullElse(property.type(), String.class.getName());
		String text = String.valueOf(property.defaultValue());
		boolean isText = type.contains(String.class.getName()) || type.contains("[]");
		return !type.contains(Secret.class.getName()) && !type.contains("PrivateKey")
				&& !(isText && Credentials.isNamedLikeOne(property.name()))
				&& Credentials.withoutUrlPassword(text).equals(text);
	}

	/** Describes a type such as {@code java.util.Map<java.lang.String,int[]>}. */
	private void describe(KeySchema key, String type) {
		if (type.endsWith("[]")) {
			describe(key.asList(Map.of()), type.substring(0, type.length() - 2));
			return;
		}
		int open = type.indexOf('<');
		Class<?> raw = load((open < 0) ? type : type.substring(0, open));
		String arguments = (open < 0) ? "" : type.substring(open + 1, type.length() - 1);
		if (Collection.class.isAssignableFrom(raw)) {
			describe(key.asList(Map.of()), arguments);
		}
		else if (Map.class.isAssignableFrom(raw)) {
			describe(key.asMap(), arguments.substring(arguments.indexOf(',') + 1).strip());
		}
		else if (raw == String.class) {
			// Some, such as spring.config.location, are lists in truth.
			key.setValue(ValueSchema.anyOf(List.of(ValueSchema.TEXT, ValueSchema.type("array"))));
		}
		else {
			key.setValue(ValueSchema.of(raw));
		}
	}

	private void suggest(KeySchema key, Metadata.Hint hint) {
		hint.values().forEach((value) -> key.suggest(value.value(), value.description()));
		hint.providers()
			.stream()
			.filter((provider) -> provider.name().equals("handle-as"))
			.map((provider) -> load(Objects.requireNonNullElse(provider.target(), "")))
			.filter(Class::isEnum)
			.flatMap((type) -> Spelling.constants(type).stream())
			.forEach((constant) -> key.suggest(constant, null));
	}

	/** Returns {@code Object} for a type that is absent, or needs one that is. */
	private Class<?> load(String name) {
		try {
			Class<?> type = ClassUtils.resolvePrimitiveIfNecessary(ClassUtils.forName(name, this.classLoader));
			return (type.isEnum() && ObjectUtils.isEmpty(type.getEnumConstants())) ? Object.class : type;
		}
		catch (ClassNotFoundException | LinkageError ex) {
			return Object.class;
		}
	}

}
