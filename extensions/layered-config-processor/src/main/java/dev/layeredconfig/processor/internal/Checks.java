package dev.layeredconfig.processor.internal;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

import javax.annotation.processing.ProcessingEnvironment;
import javax.lang.model.element.Element;
import javax.lang.model.element.TypeElement;
import javax.lang.model.util.ElementFilter;
import javax.tools.Diagnostic;

import org.jspecify.annotations.Nullable;

/**
 * Reports the mistakes in a record that show without running it.
 */
final class Checks {

	static final String DESCRIPTIONS_OPTION = "layeredconfig.descriptions";

	static final String DEFAULTS_OPTION = "layeredconfig.defaults";

	private final ProcessingEnvironment environment;

	private final Descriptions descriptions;

	private final Keys keys;

	private final Diagnostic.@Nullable Kind undescribed;

	private final Diagnostic.@Nullable Kind badDefault;

	Checks(ProcessingEnvironment environment, Descriptions descriptions, Keys keys) {
		this.environment = environment;
		this.descriptions = descriptions;
		this.keys = keys;
		this.undescribed = severity(environment, DESCRIPTIONS_OPTION, "warn");
		this.badDefault = severity(environment, DEFAULTS_OPTION, "error");
	}

	private static Diagnostic.@Nullable Kind severity(ProcessingEnvironment environment, String option,
			String fallback) {
		String value = String.valueOf(environment.getOptions().getOrDefault(option, fallback));
		if (!Set.of("error", "warn", "ignore").contains(value)) {
			environment.getMessager()
				.printMessage(Diagnostic.Kind.ERROR, "-A" + option + " must be error, warn or ignore");
		}
		return Map.of("error", Diagnostic.Kind.ERROR, "warn", Diagnostic.Kind.WARNING).get(value);
	}

	void check(TypeElement record) {
		List<Component> components = Component.of(record, this.environment.getTypeUtils());
		for (Component component : components) {
			if (this.descriptions.of(component) == null) {
				report(this.undescribed, component,
						"has no description; add \"@param " + component.javaName() + " ...\" to the record's Javadoc");
			}
			checkDefaults(component);
			component.annotations()
				.value(Annotations.REQUIRED_IF, "field")
				.ifPresent((field) -> checkSibling(component, field, components));
			component.annotations()
				.value(Annotations.DEFAULT_FROM, "value")
				.ifPresent((key) -> checkDefaultFrom(component, key, components));
		}
	}

	private void checkDefaults(Component component) {
		Shape shape = Shape.of(component.element().asType(), this.environment.getTypeUtils());
		TypeElement type = shape.type();
		boolean list = shape.path().equals(Shape.ELEMENT);
		if (type == null || component.hasOwnParser() || !(list || shape.path().isEmpty())) {
			return;
		}
		List<String> values = component.defaults();
		if (list && values.size() == 1) {
			values = Stream.of(values.get(0).split(",", -1)).map(String::strip).toList();
		}
		for (String value : values) {
			Values.expected(value, type)
				.or(() -> notAllowed(value, type, component.allowed()))
				.ifPresent((expected) -> report(this.badDefault, component,
						"has @DefaultValue(\"" + value + "\"), which is not " + expected));
		}
	}

	// Only text is compared, since other types have several spellings of one value.
	private static Optional<String> notAllowed(String value, TypeElement type, List<String> allowed) {
		boolean fine = allowed.isEmpty() || allowed.contains(value) || value.isEmpty() || value.contains("${")
				|| !type.getQualifiedName().contentEquals(String.class.getName());
		return fine ? Optional.empty() : Optional.of("in its @OneOf: " + String.join(", ", allowed));
	}

	private void checkSibling(Component component, String field, List<Component> components) {
		List<Component> siblings = components.stream().filter((other) -> !other.equals(component)).toList();
		if (siblings.stream().noneMatch((sibling) -> isNamed(sibling, field))) {
			report(Diagnostic.Kind.ERROR, component, "has @RequiredIf(field = \"" + field
					+ "\"), which names no sibling; it has " + siblings.stream().map(Component::javaName).toList());
		}
	}

	private void checkDefaultFrom(Component component, String key, List<Component> components) {
		// Warnings only: any key of the Environment may be meant.
		if (this.keys.lacks(key)) {
			report(Diagnostic.Kind.WARNING, component, "has @DefaultFrom(\"" + key + "\"), but no record has that key");
		}
		else if (components.stream().anyMatch((sibling) -> isNamed(sibling, key))
				&& this.keys.all().stream().noneMatch((known) -> known.name().equals(key))) {
			report(Diagnostic.Kind.WARNING, component,
					"has @DefaultFrom(\"" + key + "\"), a sibling's name; give the full key, with its prefix");
		}
	}

	private static boolean isNamed(Component component, String name) {
		return name.equals(component.javaName()) || name.equals(component.keyName())
				|| name.equals(Component.dashed(component.javaName()));
	}

	private void report(Diagnostic.@Nullable Kind kind, Component component, String message) {
		if (kind != null) {
			// javac 17 has no source position for a component, but has one for its field.
			Element position = ElementFilter.fieldsIn(component.owner().getEnclosedElements())
				.stream()
				.filter((field) -> field.getSimpleName().contentEquals(component.javaName()))
				.map(Element.class::cast)
				.findFirst()
				.orElse(component.owner());
			this.environment.getMessager().printMessage(kind, component + " " + message, position);
		}
	}

}
