package dev.layeredconfig.processor.internal;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

import javax.annotation.processing.ProcessingEnvironment;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.TypeElement;
import javax.tools.Diagnostic;

import org.jspecify.annotations.Nullable;

/**
 * Reports the mistakes in a property that show without running it.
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

	void check(Property property, List<Property> neighbours) {
		if (this.descriptions.of(property) == null) {
			report(this.undescribed, property, "has no description; " + howToDescribe(property));
		}
		checkDefaults(property);
		property.annotations()
			.value(Annotations.REQUIRED_IF, "field")
			.ifPresent((field) -> checkSibling(property, field, neighbours));
		property.annotations()
			.value(Annotations.DEFAULT_FROM, "value")
			.ifPresent((key) -> checkDefaultFrom(property, key, neighbours));
	}

	private static String howToDescribe(Property property) {
		if (property.owner().getKind() == ElementKind.RECORD) {
			return "add \"@param " + property.javaName() + " ...\" to the record's Javadoc";
		}
		return switch (property.declarations().get(0).getKind()) {
			case FIELD -> "give its field a Javadoc comment";
			case PARAMETER -> "add \"@param " + property.javaName() + " ...\" to the constructor's Javadoc";
			default -> "give its getter or setter a Javadoc comment";
		};
	}

	private void checkDefaults(Property property) {
		Shape shape = Shape.of(property.type(), this.environment.getTypeUtils());
		TypeElement type = shape.type();
		boolean list = shape.path().equals(Shape.ELEMENT);
		if (type == null || property.hasOwnParser() || !(list || shape.path().isEmpty())) {
			return;
		}
		List<String> values = property.defaults();
		if (list && values.size() == 1) {
			values = Stream.of(values.get(0).split(",", -1)).map(String::strip).toList();
		}
		for (String value : values) {
			Values.expected(value, type)
				.or(() -> notAllowed(value, type, property.allowed()))
				.ifPresent((expected) -> report(this.badDefault, property,
						"has @DefaultValue(\"" + value + "\"), which is not " + expected));
		}
	}

	// Only text is compared, since other types have several spellings of one value.
	private static Optional<String> notAllowed(String value, TypeElement type, List<String> allowed) {
		boolean fine = allowed.isEmpty() || allowed.contains(value) || value.isEmpty() || value.contains("${")
				|| !type.getQualifiedName().contentEquals(String.class.getName());
		return fine ? Optional.empty() : Optional.of("in its @OneOf: " + String.join(", ", allowed));
	}

	private void checkSibling(Property property, String field, List<Property> neighbours) {
		List<Property> siblings = neighbours.stream()
			.filter((other) -> !other.javaName().equals(property.javaName()))
			.toList();
		if (siblings.stream().noneMatch((sibling) -> isNamed(sibling, field))) {
			report(Diagnostic.Kind.ERROR, property, "has @RequiredIf(field = \"" + field
					+ "\"), which names no sibling; it has " + siblings.stream().map(Property::javaName).toList());
		}
	}

	private void checkDefaultFrom(Property property, String key, List<Property> neighbours) {
		// Warnings only: any key of the Environment may be meant.
		if (this.keys.lacks(key)) {
			report(Diagnostic.Kind.WARNING, property,
					"has @DefaultFrom(\"" + key + "\"), but no properties type has that key");
		}
		else if (neighbours.stream().anyMatch((sibling) -> isNamed(sibling, key))
				&& this.keys.all().stream().noneMatch((known) -> known.name().equals(key))) {
			report(Diagnostic.Kind.WARNING, property,
					"has @DefaultFrom(\"" + key + "\"), a sibling's name; give the full key, with its prefix");
		}
	}

	private static boolean isNamed(Property property, String name) {
		return name.equals(property.javaName()) || name.equals(property.keyName())
				|| name.equals(Property.dashed(property.javaName()));
	}

	private void report(Diagnostic.@Nullable Kind kind, Property property, String message) {
		if (kind != null) {
			// A record's declarations are its fields: javac 17 has no position for a
			// component.
			Element position = property.declarations()
				.stream()
				.filter((element) -> !element.getAnnotationMirrors().isEmpty())
				.findFirst()
				.or(() -> property.declarations().stream().findFirst())
				.orElse(property.owner());
			this.environment.getMessager().printMessage(kind, property + " " + message, position);
		}
	}

}
