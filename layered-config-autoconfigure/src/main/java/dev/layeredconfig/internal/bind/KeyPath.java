package dev.layeredconfig.internal.bind;

import java.util.Comparator;
import java.util.Objects;

import dev.layeredconfig.annotation.Strict;
import dev.layeredconfig.internal.schema.Field;
import dev.layeredconfig.internal.schema.Schema;
import dev.layeredconfig.internal.schema.Shape;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.properties.source.ConfigurationPropertyName;

/**
 * How far a key leads into a schema.
 *
 * @param known whether the whole key means something
 * @param depth how many of its elements do
 * @param shape the shape at that point
 * @param field the last field on the way
 * @param strict whether the way passed a strict record
 */
record KeyPath(boolean known, int depth, @Nullable Shape shape, @Nullable Field field, boolean strict) {

	static KeyPath follow(Schema schema, ConfigurationPropertyName name) {
		return schema.prefix().isAncestorOf(name)
				? follow(schema.root(), name, schema.prefix().getNumberOfElements(), null, false)
				: new KeyPath(false, 0, null, null, false);
	}

	static KeyPath follow(Shape shape, ConfigurationPropertyName name, int depth, @Nullable Field field,
			boolean within) {
		boolean strict = within || (shape instanceof Shape.Fields record && record.annotation(Strict.class) != null);
		KeyPath here = new KeyPath(depth == name.getNumberOfElements() || shape instanceof Shape.Opaque, depth, shape,
				field, strict);
		if (here.known()) {
			return here;
		}
		if (shape instanceof Shape.ListOf list) {
			return name.isNumericIndex(depth) ? follow(list.element(), name, depth + 1, field, strict) : here;
		}
		if (shape instanceof Shape.MapOf map) {
			return follow(map.value(), name, keyEnd(map, name, depth), field, strict);
		}
		if (shape instanceof Shape.Variants variants) {
			// A profile that changes the type cannot remove the keys of the other one.
			boolean type = name.subName(depth).toString().equals(Shape.Variants.KEY);
			return type ? new KeyPath(true, depth + 1, shape, field, strict)
					: variants.byName()
						.values()
						.stream()
						.map((record) -> follow(record, name, depth, field, strict))
						.max(Comparator.comparing(KeyPath::known).thenComparing(KeyPath::depth))
						.orElse(here);
		}
		if (shape instanceof Shape.Fields record) {
			for (int end = depth + 1; end <= name.getNumberOfElements(); end++) {
				Field next = field(record, name.chop(end).subName(depth));
				if (next != null) {
					return follow(next.shape(), name, end, next, strict);
				}
			}
		}
		return here;
	}

	private static @Nullable Field field(Shape.Fields record, ConfigurationPropertyName path) {
		Field field = record.at(path);
		for (int i = 0; field == null && i < record.fields().size(); i++) {
			Field candidate = record.fields().get(i);
			field = Objects.equals(path, candidate.oldName(ConfigurationPropertyName.EMPTY)) ? candidate : null;
		}
		return field;
	}

	/** Boot lets the key of a plain value or of a list span several elements. */
	private static int keyEnd(Shape.MapOf map, ConfigurationPropertyName name, int depth) {
		Class<?> type = map.value().type().toClass();
		if (type.isEnum() || type.getName().startsWith("java.lang")) {
			return name.getNumberOfElements();
		}
		int end = depth + 1;
		while (map.value() instanceof Shape.ListOf && end < name.getNumberOfElements() && !name.isNumericIndex(end)) {
			end++;
		}
		return end;
	}

}
