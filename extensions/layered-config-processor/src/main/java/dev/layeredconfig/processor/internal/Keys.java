package dev.layeredconfig.processor.internal;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;

import javax.annotation.processing.ProcessingEnvironment;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.ArrayType;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.PrimitiveType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.Elements;
import javax.lang.model.util.Types;

/**
 * Walks from each {@code @ConfigurationProperties} record to every key and record below
 * it.
 */
final class Keys {

	private final Types types;

	private final Elements elements;

	private final Descriptions descriptions;

	private final List<Key> keys = new ArrayList<>();

	private final Set<TypeElement> records = new LinkedHashSet<>();

	private final Set<TypeElement> ancestors = new HashSet<>();

	private final Set<String> prefixes = new HashSet<>();

	Keys(ProcessingEnvironment environment, Descriptions descriptions) {
		this.types = environment.getTypeUtils();
		this.elements = environment.getElementUtils();
		this.descriptions = descriptions;
	}

	List<Key> all() {
		return this.keys;
	}

	Set<TypeElement> records() {
		return this.records;
	}

	void addIfRoot(TypeElement type) {
		Annotations annotations = new Annotations(List.of(type));
		if (type.getKind() == ElementKind.RECORD && annotations.has(Annotations.CONFIGURATION_PROPERTIES)) {
			String prefix = annotations.value(Annotations.CONFIGURATION_PROPERTIES, "prefix")
				.or(() -> annotations.value(Annotations.CONFIGURATION_PROPERTIES, "value"))
				.orElse("");
			this.prefixes.add(prefix);
			addRecord(prefix.isEmpty() ? "" : prefix + ".", type);
		}
	}

	/**
	 * Tells whether a key lies under a record's prefix, and yet no component has it.
	 */
	boolean lacks(String name) {
		String wanted = uniform(name);
		return this.prefixes.stream().anyMatch((prefix) -> wanted.startsWith(uniform(prefix) + "."))
				&& this.keys.stream().noneMatch((key) -> covers(key, wanted));
	}

	private static boolean covers(Key key, String wanted) {
		String name = uniform(key.name());
		if (name.equals(wanted) || name.startsWith(wanted + ".")) {
			return true;
		}
		// The keys inside a map, a list or a JavaBean are not known here.
		return wanted.startsWith(name + ".") || wanted.startsWith(name + "[");
	}

	private static String uniform(String name) {
		return name.replaceAll("[-_]", "").toLowerCase(Locale.ROOT);
	}

	private void addRecord(String prefix, TypeElement record) {
		if (this.ancestors.add(record)) {
			this.records.add(record);
			Component.of(record, this.types).forEach((component) -> addComponent(prefix, component));
			this.ancestors.remove(record);
		}
	}

	private void addComponent(String prefix, Component component) {
		int first = this.keys.size();
		String name = prefix + component.keyName();
		Shape shape = Shape.of(component.element().asType(), this.types);
		List<TypeElement> nested = component.hasOwnParser() ? List.of() : shape.records();
		String description = this.descriptions.of(component);
		if (nested.isEmpty() || !shape.path().isEmpty()) {
			String hint = shape.path().startsWith(Shape.MAP_VALUE) ? name + ".values" : name;
			this.keys.add(new Key(name, typeName(component.element().asType()), description, component.defaults(), hint,
					component.allowed(), null));
		}
		String inner = name + shape.path() + ".";
		if (shape.isChoice() && !nested.isEmpty()) {
			List<String> choices = nested.stream()
				.map((record) -> Component.dashed(record.getSimpleName().toString()))
				.toList();
			this.keys.add(new Key(inner + "type", String.class.getName(), description, List.of(), inner + "type",
					choices, null));
		}
		nested.forEach((record) -> addRecord(inner, record));
		component.annotations().value(Annotations.RENAMED_FROM, "value").ifPresent((old) -> {
			String oldName = old.contains(".") ? old : prefix + Component.dashed(old);
			for (Key key : List.copyOf(this.keys.subList(first, this.keys.size()))) {
				if (key.replacement() == null) {
					this.keys.add(key.formerly(oldName + key.name().substring(name.length())));
				}
			}
		});
	}

	// As Boot writes types: boxed, with binary names and without type annotations.
	private String typeName(TypeMirror type) {
		if (type.getKind() == TypeKind.ARRAY) {
			return typeName(((ArrayType) type).getComponentType()) + "[]";
		}
		if (type.getKind().isPrimitive()) {
			return this.types.boxedClass((PrimitiveType) type).toString();
		}
		if (type.getKind() != TypeKind.DECLARED) {
			return (type.getKind() == TypeKind.WILDCARD) ? type.toString() : Object.class.getName();
		}
		List<String> arguments = ((DeclaredType) type).getTypeArguments().stream().map(this::typeName).toList();
		return this.elements.getBinaryName((TypeElement) this.types.asElement(type))
				+ (arguments.isEmpty() ? "" : "<" + String.join(",", arguments) + ">");
	}

}
