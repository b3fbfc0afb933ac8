package dev.layeredconfig.internal.report;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

import dev.layeredconfig.annotation.RenamedFrom;
import dev.layeredconfig.annotation.Strict;
import dev.layeredconfig.internal.schema.Schema;
import dev.layeredconfig.internal.schema.Shape;
import dev.layeredconfig.internal.schema.Shape.Field;
import dev.layeredconfig.internal.secrecy.SecretTexts;

import org.springframework.util.StringUtils;

/**
 * The records as a JSON Schema for application files. Nothing is required in it, since
 * any value may come from another layer, and a placeholder may stand for any value.
 */
public final class JsonSchema {

	private final Manual manual;

	private final Deque<Shape> path = new ArrayDeque<>();

	private JsonSchema(Manual manual) {
		this.manual = manual;
	}

	/**
	 * Writes the schema.
	 * @param others the prefixes of properties classes that are not records
	 */
	public static String of(Manual manual, List<String> others) {
		Section root = new Section();
		for (Schema schema : manual.records()) {
			new JsonSchema(manual).fill(root.at(schema.prefix().toString()), schema.root(), schema.prefix().toString(),
					!schema.properties().ignoreUnknownFields());
			for (Schema.Place key : schema.keys()) {
				RenamedFrom renamed = key.field().annotation(RenamedFrom.class);
				if (renamed != null && renamed.value().contains(".")) {
					root.at(renamed.value()).deprecate(key.key());
				}
			}
		}
		others.forEach(root::allow);
		Map<String, Object> schema = new LinkedHashMap<>(
				Map.of("$schema", "https://json-schema.org/draft/2020-12/schema"));
		schema.putAll(root.toMap());
		return Json.of(schema);
	}

	private void fill(Section section, Shape shape, String key, boolean within) {
		if (!(shape instanceof Shape.Fields record) || this.path.contains(record)) {
			return;
		}
		this.path.push(record);
		boolean strict = within || record.annotation(Strict.class) != null;
		section.closed |= strict;
		for (Field field : record.fields()) {
			Section child = section.at(field.name());
			String childKey = key + "." + field.name();
			String description = this.manual.descriptions().of(field);
			String fallback = this.manual.defaultOf(childKey, field);
			if (description != null) {
				child.keywords.put("description", description);
			}
			if (fallback != null && !fallback.equals(SecretTexts.MASK)) {
				child.keywords.put("default",
						(field.shape() instanceof Shape.ListOf)
								? Objects.requireNonNull(InitialValues.defaultsOf(field))
								: ValueSchema.literal(fallback, field.shape()));
			}
			describe(child, field.shape(), field, childKey, strict,
					Stream
						.concat(Constraint.on(field).stream(),
								field.isOptionalType() ? Constraint.onElements(field).stream() : Stream.empty())
						.toList());
			RenamedFrom renamed = field.annotation(RenamedFrom.class);
			if (renamed != null && !renamed.value().contains(".")) {
				section.at(renamed.value()).deprecate(field.name());
			}
		}
		this.path.pop();
	}

	private void describe(Section section, Shape shape, Field field, String key, boolean strict,
			List<Constraint> constraints) {
		if (shape instanceof Shape.Fields) {
			fill(section, shape, key, strict);
		}
		else if (shape instanceof Shape.Variants variants) {
			variants.byName().values().forEach((record) -> fill(section, record, key, strict));
			section.at(Shape.Variants.KEY).keywords
				.putAll(ValueSchema.choice(Manual.choices(null, variants), shape, true));
		}
		else if (shape.isAggregate()) {
			Shape inner = shape.element();
			Section element = new Section();
			describe(element, inner, field, key, strict, Constraint.onElements(field));
			boolean list = shape instanceof Shape.ListOf;
			// One text may stand for a whole list or map, and a map's key may span
			// levels.
			section.keywords.put("type", list ? List.of("array", "string", "number", "boolean", "null")
					: List.of("object", "string", "null"));
			section.keywords.put(list ? "items" : "additionalProperties", (!list && inner instanceof Shape.Scalar)
					? Map.of("anyOf", List.of(element.toMap(), Map.of("type", "object"))) : element.toMap());
			section.keywords.putAll(list ? ValueSchema.sizes(constraints, "Items") : Map.of());
		}
		else if (shape instanceof Shape.Scalar) {
			section.keywords.putAll(ValueSchema.of(shape, field, constraints));
		}
	}

	/** One key's schema, which several records may add to. */
	private static final class Section {

		final Map<String, Object> keywords = new LinkedHashMap<>();

		final Map<String, Section> children = new LinkedHashMap<>();

		boolean closed;

		Section at(String key) {
			Section section = this;
			for (String segment : StringUtils.tokenizeToStringArray(key, ".")) {
				section = section.children.computeIfAbsent(segment, (name) -> new Section());
			}
			return section;
		}

		void deprecate(String successor) {
			this.keywords.putIfAbsent("description", "Renamed to " + successor + ".");
			this.keywords.put("deprecated", true);
		}

		/** Makes room for a prefix that some other class owns. */
		void allow(String prefix) {
			String[] parts = prefix.split("\\.", 2);
			Section child = this.closed ? at(parts[0]) : this.children.get(parts[0]);
			if (child != null && parts.length > 1) {
				child.allow(parts[1]);
			}
			else if (child != null) {
				child.closed = false;
			}
		}

		Map<String, Object> toMap() {
			Map<String, Object> schema = new LinkedHashMap<>(this.keywords);
			if (!this.children.isEmpty()) {
				Map<String, Object> properties = new LinkedHashMap<>();
				this.children.forEach((name, child) -> properties.put(name, child.toMap()));
				schema.put("type", List.of("object", "string", "null"));
				schema.put("properties", properties);
			}
			if (this.closed) {
				// Boot also takes other spellings, and several segments in one key.
				Map<String, Object> spellings = new LinkedHashMap<>();
				this.children.keySet()
					.forEach((name) -> spellings.put("^" + ValueSchema.relaxed(name) + "([.\\[].*)?$", true));
				schema.put("patternProperties", spellings);
				schema.put("additionalProperties", false);
			}
			return schema;
		}

	}

}
