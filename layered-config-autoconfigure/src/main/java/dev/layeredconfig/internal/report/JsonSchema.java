package dev.layeredconfig.internal.report;

import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

import dev.layeredconfig.annotation.RenamedFrom;
import dev.layeredconfig.annotation.Strict;
import dev.layeredconfig.internal.schema.InitialValues;
import dev.layeredconfig.internal.schema.Schema;
import dev.layeredconfig.internal.schema.Shape;
import dev.layeredconfig.internal.schema.Shape.Field;
import dev.layeredconfig.internal.secrecy.SecretTexts;
import dev.layeredconfig.internal.settings.Settings;

import org.springframework.core.io.Resource;

/**
 * A JSON Schema for application files. Nothing is required in it, since any value may
 * come from another layer, and a placeholder may stand for any value.
 */
public final class JsonSchema {

	private final Manual manual;

	private final KeySchema root = new KeySchema();

	private final Set<KeySchema> typed = new HashSet<>();

	private final Deque<Shape> path = new ArrayDeque<>();

	private JsonSchema(Manual manual) {
		this.manual = manual;
	}

	/**
	 * Writes the schema of a manual's types and of the library's settings.
	 * @param others the prefixes of the properties types that the manual leaves out
	 * @param all whether to add every key of the class path's metadata
	 */
	public static String of(Manual manual, List<String> others, ClassLoader classLoader, boolean all) {
		JsonSchema writer = new JsonSchema(manual);
		manual.records().forEach(writer::add);
		writer.add(Schema.of(Settings.class));
		new MetadataSchema(manual.descriptions().metadata(), classLoader, writer.typed).addTo(writer.root,
				(name) -> all || name.startsWith(Settings.PREFIX + "."));
		others.forEach(writer.root::allow);
		Map<String, Object> schema = new LinkedHashMap<>(
				Map.of("$schema", "https://json-schema.org/draft/2020-12/schema"));
		schema.putAll(writer.root.toMap());
		schema.put("$defs", ValueSchema.definitions());
		return Json.of(schema);
	}

	private void add(Schema schema) {
		String prefix = schema.prefix().toString();
		fill(this.root.atPrefix(prefix), schema.root(), prefix,
				new Rules(!schema.properties().ignoreUnknownFields(), false, schema.validated() != null));
		for (Schema.Place key : schema.keys()) {
			RenamedFrom renamed = key.field().annotation(RenamedFrom.class);
			if (renamed != null && renamed.value().contains(".")) {
				this.root.at(renamed.value()).deprecate("Renamed to " + key.key() + ".");
			}
		}
	}

	private void fill(KeySchema section, Shape shape, String key, Rules within) {
		if (!(shape instanceof Shape.Fields record) || this.path.contains(record)) {
			return;
		}
		this.path.push(record);
		Rules rules = (record.annotation(Strict.class) != null) ? Rules.STRICT : within;
		if (rules.closed()) {
			section.close();
		}
		section.asSection();
		for (Field field : record.fields()) {
			KeySchema child = section.at(field.name());
			String childKey = key + "." + field.name();
			String fallback = this.manual.defaultOf(childKey, field);
			child.annotate("description", this.manual.descriptions().of(field));
			if (fallback != null && !fallback.equals(SecretTexts.MASK)) {
				child.annotate("default", (field.shape() instanceof Shape.ListOf) ? InitialValues.defaultsOf(field)
						: ValueSchema.literal(fallback, ValueSchema.boxed(field.shape())));
			}
			describe(child, field.shape(), field, childKey, rules,
					Stream
						.concat(rules.on(field).stream(),
								field.isOptionalType() ? rules.onElements(field).stream() : Stream.empty())
						.toList());
			this.typed.add(child);
			RenamedFrom renamed = field.annotation(RenamedFrom.class);
			if (renamed != null && !renamed.value().contains(".")) {
				section.at(renamed.value()).deprecate("Renamed to " + field.name() + ".");
			}
		}
		this.path.pop();
	}

	private void describe(KeySchema schema, Shape shape, Field field, String key, Rules rules,
			List<Constraint> constraints) {
		if (shape instanceof Shape.Fields) {
			fill(schema, shape, key, rules.inside(field));
		}
		else if (shape instanceof Shape.Variants variants) {
			variants.byName().values().forEach((record) -> fill(schema, record, key, rules.inside(field)));
			schema.at(Shape.Variants.KEY)
				.setValue(ValueSchema.choice(Manual.choices(null, variants), String.class, true));
		}
		else if (shape.isAggregate()) {
			describe((shape instanceof Shape.ListOf) ? schema.asList(ValueSchema.sizes(constraints, "Items"))
					: schema.asMap(), shape.element(), field, key, rules, rules.onElements(field));
		}
		else if (shape instanceof Shape.Scalar && (rules.closed() || !mayBeSection(shape.type().toClass()))) {
			schema.setValue(ValueSchema.of(shape, field, constraints));
		}
	}

	/** Boot binds keys into whichever object a property of an interface type holds. */
	private static boolean mayBeSection(Class<?> type) {
		return type.isInterface() && type != Path.class && type != CharSequence.class
				&& !Resource.class.isAssignableFrom(type);
	}

	/**
	 * What the application enforces in one object.
	 *
	 * @param closed whether it refuses unknown keys
	 * @param validated whether it checks constraints
	 */
	private record Rules(boolean closed, boolean strict, boolean validated) {

		static final Rules STRICT = new Rules(true, true, true);

		Rules inside(Field field) {
			return new Rules(this.closed, this.strict, this.validated && (this.strict || field.cascades()));
		}

		List<Constraint> on(Field field) {
			return this.validated ? Constraint.enforcedOn(field, this.strict) : List.of();
		}

		List<Constraint> onElements(Field field) {
			return this.validated ? Constraint.enforcedOnElements(field, this.strict) : List.of();
		}

	}

}
