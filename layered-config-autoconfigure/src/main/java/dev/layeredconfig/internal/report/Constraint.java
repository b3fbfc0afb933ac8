package dev.layeredconfig.internal.report;

import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.AnnotatedParameterizedType;
import java.lang.reflect.AnnotatedType;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.lang.reflect.Parameter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import dev.layeredconfig.internal.schema.Shape.Field;

import org.springframework.boot.context.properties.bind.DataObjectPropertyName;
import org.springframework.core.annotation.AnnotationUtils;
import org.springframework.util.ObjectUtils;

/**
 * A Jakarta constraint, read by reflection since that API is optional.
 *
 * @param attributes those that differ from the annotation's defaults
 * @param inDefaultGroup whether it is in the only group that binding validates
 */
record Constraint(String name, Map<String, Object> attributes, boolean inDefaultGroup) {

	private static final Set<String> COMMON = Set.of("message", "groups", "payload");

	static List<Constraint> on(Field field) {
		return of(field.declaration().annotations().toArray(Annotation[]::new));
	}

	/** Gives those on the elements of a list, or the values of a map. */
	static List<Constraint> onElements(Field field) {
		return onElements(field.declaration().written());
	}

	/**
	 * Gives those that validating the field's object enforces.
	 * @param strict whether the object is strict, so that its constructor's parameters
	 * count
	 */
	static List<Constraint> enforcedOn(Field field, boolean strict) {
		return of(validatedParts(field, strict).flatMap((part) -> Arrays.stream(part.getAnnotations()))
			.distinct()
			.toArray(Annotation[]::new)).stream().filter(Constraint::inDefaultGroup).toList();
	}

	/** Does the same for the field's elements. */
	static List<Constraint> enforcedOnElements(Field field, boolean strict) {
		return validatedParts(field, strict).map(Constraint::typeOf)
			.flatMap((type) -> onElements(type).stream())
			.filter(Constraint::inDefaultGroup)
			.distinct()
			.toList();
	}

	private static Stream<AnnotatedElement> validatedParts(Field field, boolean strict) {
		return field.declaration()
			.elements()
			.stream()
			.filter((part) -> part instanceof java.lang.reflect.Field
					|| (part instanceof Method getter && getter.getParameterCount() == 0)
					|| (strict && part instanceof Parameter parameter
							&& parameter.getDeclaringExecutable() instanceof Constructor));
	}

	private static AnnotatedType typeOf(AnnotatedElement part) {
		return (part instanceof Method getter) ? getter.getAnnotatedReturnType() : (part instanceof Parameter parameter)
				? parameter.getAnnotatedType() : ((java.lang.reflect.Field) part).getAnnotatedType();
	}

	private static boolean isInDefaultGroup(Annotation constraint) {
		return !(AnnotationUtils.getValue(constraint, "groups") instanceof Class<?>[] groups) || groups.length == 0
				|| Arrays.stream(groups)
					.anyMatch((group) -> group.getName().equals("jakarta.validation.groups.Default"));
	}

	private static List<Constraint> onElements(AnnotatedType written) {
		if (written instanceof AnnotatedParameterizedType generic) {
			AnnotatedType[] arguments = generic.getAnnotatedActualTypeArguments();
			return of(arguments[arguments.length - 1].getAnnotations());
		}
		return List.of();
	}

	private static List<Constraint> of(Annotation[] annotations) {
		List<Constraint> constraints = new ArrayList<>();
		for (Annotation annotation : annotations) {
			Class<? extends Annotation> type = annotation.annotationType();
			if (Arrays.stream(type.getAnnotations())
				.anyMatch((meta) -> meta.annotationType().getName().equals("jakarta.validation.Constraint"))) {
				Map<String, Object> attributes = new TreeMap<>();
				AnnotationUtils.getAnnotationAttributes(annotation).forEach((name, value) -> {
					if (value != null && !COMMON.contains(name)
							&& !Objects.deepEquals(value, AnnotationUtils.getDefaultValue(type, name))) {
						attributes.put(name,
								value.getClass().isArray() ? List.of(ObjectUtils.toObjectArray(value)) : value);
					}
				});
				constraints.add(new Constraint(type.getSimpleName(), attributes, isInDefaultGroup(annotation)));
			}
			else if (AnnotationUtils.getValue(annotation) instanceof Annotation[] repeated) {
				constraints.addAll(of(repeated));
			}
		}
		return constraints;
	}

	/** Gives it in words, or as it is written if there are none for it. */
	String words() {
		Object value = this.attributes.get("value");
		boolean exclusive = this.attributes.containsKey("inclusive");
		return switch (this.name) {
			case "Max", "DecimalMax" -> (exclusive ? "below " : "at most ") + value;
			case "Min", "DecimalMin" -> (exclusive ? "above " : "at least ") + value;
			case "Pattern" -> "matches " + this.attributes.get("regexp");
			default -> DataObjectPropertyName.toDashedForm(this.name).replace('-', ' ') + this.attributes.entrySet()
				.stream()
				.map((each) -> " " + (each.getKey().equals("value") ? "" : each.getKey() + " ") + each.getValue())
				.collect(Collectors.joining());
		};
	}

}
