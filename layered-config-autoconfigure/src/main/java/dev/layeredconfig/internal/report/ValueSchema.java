package dev.layeredconfig.internal.report;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Period;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

import dev.layeredconfig.Timeout;
import dev.layeredconfig.annotation.ParseWith;
import dev.layeredconfig.internal.key.Spelling;
import dev.layeredconfig.internal.schema.Shape;
import dev.layeredconfig.internal.schema.Shape.Field;
import org.jspecify.annotations.Nullable;

import org.springframework.util.ClassUtils;
import org.springframework.util.unit.DataSize;

/**
 * The JSON Schema of one value. A choice of types is an {@code anyOf}, since ajv's strict
 * mode refuses a list of them.
 */
final class ValueSchema {

	/** Any value but a list or a section. */
	static final Map<String, Object> TEXT = reference("text");

	private static final Set<Class<?>> WHOLE = Set.of(Integer.class, Long.class, Short.class, Byte.class,
			BigInteger.class);

	private static final Set<Class<?>> FRACTIONAL = Set.of(Double.class, Float.class, BigDecimal.class);

	private static final Map<Class<?>, String> DEFINED = Map.of(Boolean.class, "boolean", Duration.class, "duration",
			Timeout.class, "timeout", DataSize.class, "data-size", Period.class, "period");

	private ValueSchema() {
	}

	/** Returns the schemas that many keys share. */
	static Map<String, Object> definitions() {
		Map<String, Object> definitions = new LinkedHashMap<>();
		definitions.put("text", anyOf(List.of(type("string"), type("number"), type("boolean"), type("null"))));
		definitions.put("boolean",
				anyOf(List.of(type("boolean"), type("integer"), matching(ValuePatterns.BOOLEAN), type("null"))));
		definitions.put("integer", orText(type("integer"), ValuePatterns.INTEGER));
		definitions.put("number", orText(type("number"), ValuePatterns.NUMBER));
		definitions.put("duration", orText(type("integer"), ValuePatterns.DURATION));
		definitions.put("timeout", orText(type("integer", Map.of("minimum", 0)), ValuePatterns.TIMEOUT));
		definitions.put("data-size", orText(type("integer"), ValuePatterns.DATA_SIZE));
		definitions.put("period", orText(type("integer"), ValuePatterns.PERIOD));
		return definitions;
	}

	/** Returns the schema of a type, or null if we do not know what converts to it. */
	static @Nullable Map<String, Object> of(Class<?> type) {
		if (type.isEnum()) {
			return choice(Spelling.constants(type), type, true);
		}
		String name = WHOLE.contains(type) ? "integer" : FRACTIONAL.contains(type) ? "number" : DEFINED.get(type);
		return (name != null) ? reference(name) : null;
	}

	/** Returns the schema of a field's value, or null if a parser of its own decides. */
	static @Nullable Map<String, Object> of(Shape shape, Field field, List<Constraint> constraints) {
		Class<?> type = boxed(shape);
		List<String> choices = Manual.choices(field, shape);
		if (field.annotation(ParseWith.class) != null) {
			return null;
		}
		if (!choices.isEmpty()) {
			return choice(choices, type, type.isEnum());
		}
		Map<String, Object> bounds = new LinkedHashMap<>();
		constraints.forEach((constraint) -> bound(constraint, bounds));
		if (!bounds.isEmpty() && (WHOLE.contains(type) || FRACTIONAL.contains(type))) {
			return WHOLE.contains(type) ? orText(type("integer", bounds), ValuePatterns.INTEGER)
					: orText(type("number", bounds), ValuePatterns.NUMBER);
		}
		Map<String, Object> text = (type == String.class) ? text(constraints) : Map.of();
		if (!text.isEmpty()) {
			return anyOf(List.of(type("string", text), matching(ValuePatterns.PLACEHOLDER), type("number"),
					type("boolean"), type("null")));
		}
		return Objects.requireNonNullElse(of(type), TEXT);
	}

	static Class<?> boxed(Shape shape) {
		return ClassUtils.resolvePrimitiveIfNecessary(shape.type().toClass());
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
					&& ValuePatterns.isPortable(regexp)) {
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

	static Map<String, Object> choice(List<String> choices, Class<?> type, boolean anySpelling) {
		Set<Object> values = new LinkedHashSet<>();
		for (String choice : choices) {
			values.add(literal(choice, type));
			// Without quotes, YAML reads these as a number or a boolean.
			values.add(literal(choice, BigDecimal.class));
			values
				.add(literal(!anySpelling ? choice : Map.of("on", "true", "off", "false").getOrDefault(choice, choice),
						Boolean.class));
		}
		return orText(Map.of("enum", values),
				anySpelling ? ValuePatterns.constants(choices) : ValuePatterns.PLACEHOLDER);
	}

	/** Gives text as YAML would hold a value of this type. */
	static Object literal(String text, Class<?> type) {
		if (Number.class.isAssignableFrom(type) && text.matches("-?(0|[1-9]\\d*)(\\.\\d+)?")) {
			return new BigDecimal(text);
		}
		return (type == Boolean.class && text.matches("true|false")) ? Boolean.valueOf(text) : text;
	}

	static Map<String, Object> anyOf(List<Map<String, Object>> alternatives) {
		return Map.of("anyOf", alternatives);
	}

	static Map<String, Object> type(String name) {
		return Map.of("type", name);
	}

	static Map<String, Object> type(String name, Map<String, Object> keywords) {
		Map<String, Object> schema = new LinkedHashMap<>(type(name));
		schema.putAll(keywords);
		return schema;
	}

	private static Map<String, Object> reference(String definition) {
		return Map.of("$ref", "#/$defs/" + definition);
	}

	private static Map<String, Object> matching(String pattern) {
		return type("string", Map.of("pattern", pattern));
	}

	/** Also allows text that matches a pattern, and a key without a value. */
	private static Map<String, Object> orText(Map<String, Object> schema, String pattern) {
		return anyOf(List.of(schema, matching(pattern), type("null")));
	}

}
