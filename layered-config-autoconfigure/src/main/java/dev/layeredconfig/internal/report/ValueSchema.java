package dev.layeredconfig.internal.report;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import dev.layeredconfig.annotation.ParseWith;
import dev.layeredconfig.internal.schema.Shape;
import dev.layeredconfig.internal.schema.Shape.Field;

import org.springframework.util.ClassUtils;

/** The JSON Schema of one value. */
final class ValueSchema {

	private static final Set<Class<?>> WHOLE = Set.of(Integer.class, Long.class, Short.class, Byte.class,
			BigInteger.class);

	private static final String PLACEHOLDER = "\\$\\{";

	private ValueSchema() {
	}

	private static Class<?> boxed(Shape shape) {
		return ClassUtils.resolvePrimitiveIfNecessary(shape.type().toClass());
	}

	static Map<String, Object> of(Shape shape, Field field, List<Constraint> constraints) {
		Class<?> type = boxed(shape);
		List<String> choices = Manual.choices(field, shape);
		Map<String, Object> schema = new LinkedHashMap<>();
		if (field.annotation(ParseWith.class) != null) {
			return schema;
		}
		if (!choices.isEmpty()) {
			return choice(choices, shape, type.isEnum());
		}
		if (type == Boolean.class) {
			schema.put("type", List.of("boolean", "string", "integer", "null"));
			schema.put("pattern",
					PLACEHOLDER + "|^("
							+ Stream.of("true", "false", "yes", "no", "on", "off", "0", "1")
								.map(ValueSchema::relaxed)
								.collect(Collectors.joining("|"))
							+ ")?$");
		}
		else if (Number.class.isAssignableFrom(type)) {
			schema.put("type", List.of(WHOLE.contains(type) ? "integer" : "number", "string", "null"));
			schema.put("pattern",
					PLACEHOLDER + (WHOLE.contains(type) ? "|^[+-]?([0-9]*|(0[xX]|#)[0-9a-fA-F]+)$" : "|^[0-9.eE+-]*$"));
			constraints.forEach((constraint) -> bound(constraint, schema));
		}
		else {
			schema.put("type", List.of("string", "number", "boolean", "null"));
			Map<String, Object> text = (type == String.class) ? text(constraints) : Map.of();
			if (!text.isEmpty()) {
				schema.put("anyOf", List.of(text, Map.of("pattern", PLACEHOLDER)));
			}
		}
		return schema;
	}

	private static void bound(Constraint constraint, Map<String, Object> schema) {
		Map<String, Object> attributes = constraint.attributes();
		boolean exclusive = attributes.containsKey("inclusive");
		Object value = attributes.getOrDefault("value", 0);
		switch (constraint.name()) {
			case "Max", "DecimalMax", "NegativeOrZero" ->
				schema.put(exclusive ? "exclusiveMaximum" : "maximum", new BigDecimal(value.toString()));
			case "Min", "DecimalMin", "PositiveOrZero" ->
				schema.put(exclusive ? "exclusiveMinimum" : "minimum", new BigDecimal(value.toString()));
			case "Positive" -> schema.put("exclusiveMinimum", 0);
			case "Negative" -> schema.put("exclusiveMaximum", 0);
			case "Range" -> {
				schema.put("minimum", attributes.getOrDefault("min", 0));
				schema.put("maximum", attributes.getOrDefault("max", Long.MAX_VALUE));
			}
			default -> {
				// JSON Schema has no word for it; the check command enforces it.
			}
		}
	}

	private static Map<String, Object> text(List<Constraint> constraints) {
		Map<String, Object> schema = sizes(constraints, "Length");
		for (Constraint constraint : constraints) {
			// Flags and Java's own syntax mean something else, or nothing, to other
			// validators.
			if (constraint.name().equals("Pattern") && !constraint.attributes().containsKey("flags")
					&& constraint.attributes().get("regexp") instanceof String regexp
					&& !regexp.matches("(?s).*(\\(\\?[^:=!]|\\\\[pPQAzZhRX]|[*+?}]\\+|&&).*")) {
				schema.put("pattern", "^(?:" + regexp + ")$");
			}
		}
		return schema;
	}

	/**
	 * Gives the limits on a size.
	 * @param unit {@code Length} or {@code Items}
	 */
	static Map<String, Object> sizes(List<Constraint> constraints, String unit) {
		Map<String, Object> schema = new LinkedHashMap<>();
		for (Constraint constraint : constraints) {
			if (constraint.name().equals("NotBlank") || constraint.name().equals("NotEmpty")) {
				schema.putIfAbsent("min" + unit, 1);
			}
			else if (constraint.name().equals("Size") || constraint.name().equals("Length")) {
				constraint.attributes().forEach((name, limit) -> schema.put(name + unit, limit));
			}
		}
		return schema;
	}

	static Map<String, Object> choice(List<String> choices, Shape shape, boolean anySpelling) {
		Map<String, Object> text = new LinkedHashMap<>();
		text.put("type", "string");
		text.put("pattern", PLACEHOLDER + (anySpelling
				? choices.stream().map(ValueSchema::relaxed).collect(Collectors.joining("|", "|^(", ")$")) : ""));
		return Map.of("anyOf",
				List.of(Map.of("enum", choices.stream().map((choice) -> literal(choice, shape)).toList()), text));
	}

	/** Gives text as YAML would hold a value of this type. */
	static Object literal(String text, Shape shape) {
		Class<?> type = boxed(shape);
		if (Number.class.isAssignableFrom(type) && text.matches("-?(0|[1-9]\\d*)(\\.\\d+)?")) {
			return new BigDecimal(text);
		}
		return (type == Boolean.class && text.matches("true|false")) ? Boolean.valueOf(text) : text;
	}

	/**
	 * Gives a pattern for a name in any case, with any or no separators between words.
	 */
	static String relaxed(String name) {
		StringBuilder pattern = new StringBuilder();
		for (char c : name.toCharArray()) {
			pattern.append(Character.isLetter(c) ? "[" + Character.toLowerCase(c) + Character.toUpperCase(c) + "]"
					: Character.isDigit(c) ? String.valueOf(c) : "[-_]?");
		}
		return pattern.toString();
	}

}
