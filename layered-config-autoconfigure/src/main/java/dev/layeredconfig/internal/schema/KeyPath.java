package dev.layeredconfig.internal.schema;

import java.util.Comparator;

import dev.layeredconfig.annotation.Strict;
import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.schema.Shape.Field;
import org.jspecify.annotations.Nullable;

/**
 * How far a key leads into a record.
 *
 * @param known whether the whole key means something
 * @param depth how many of its segments do
 * @param shape the shape at that point
 * @param field the last field on the way
 * @param strict whether the way passed a strict record
 */
public record KeyPath(boolean known, int depth, @Nullable Shape shape, @Nullable Field field, boolean strict) {
	public static KeyPath follow(Schema schema, Key key) {
		return key.isBelow(schema.prefix()) ? follow(schema.root(), key, schema.prefix().size(), null, false)
				: new KeyPath(false, 0, null, null, false);
	}

	private static KeyPath follow(Shape shape, Key key, int depth, @Nullable Field field, boolean insideStrict) {
		boolean strict = insideStrict
				|| (shape instanceof Shape.Fields record && record.annotation(Strict.class) != null);
		KeyPath here = new KeyPath(depth == key.size() || shape instanceof Shape.Opaque, depth, shape, field, strict);
		if (here.known()) {
			return here;
		}
		if (shape instanceof Shape.ListOf) {
			return key.isNumber(depth) ? follow(shape.element(), key, depth + 1, field, strict) : here;
		}
		if (shape instanceof Shape.MapOf) {
			Class<?> type = shape.element().type().toClass();
			boolean single = type.isEnum() || type.getName().startsWith("java.lang");
			return follow(shape.element(), key, endOfMapKey(key, depth, shape.element(), single), field, strict);
		}
		if (shape instanceof Shape.Variants variants) {
			// Any variant's keys are known, since a profile that changes the type cannot
			// remove those of the other.
			return key.from(depth).equals(Key.of(Shape.Variants.KEY))
					? new KeyPath(true, depth + 1, shape, field, strict)
					: variants.byName()
						.values()
						.stream()
						.map((record) -> follow(record, key, depth, field, strict))
						.max(Comparator.comparing(KeyPath::known).thenComparing(KeyPath::depth))
						.orElse(here);
		}
		for (int end = depth + 1; shape instanceof Shape.Fields record && end <= key.size(); end++) {
			Field next = record.atOwnOrOldKey(key.slice(depth, end));
			if (next != null) {
				return follow(next.shape(), key, end, next, strict);
			}
		}
		return here;
	}

	/**
	 * Returns where the map key that starts at a position ends. As in Boot, that of a
	 * single value may have dots, and that of a list ends at the first index.
	 */
	public static int endOfMapKey(Key key, int start, Shape value, boolean singleValue) {
		int end = singleValue ? key.size() : start + 1;
		while (value instanceof Shape.ListOf && end < key.size() && !key.isIndex(end)) {
			end++;
		}
		return end;
	}
}
