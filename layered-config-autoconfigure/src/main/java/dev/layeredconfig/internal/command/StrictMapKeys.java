package dev.layeredconfig.internal.command;

import java.util.stream.IntStream;

import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.schema.KeyPath;
import dev.layeredconfig.internal.schema.PropertiesTypes;
import dev.layeredconfig.internal.schema.Shape;
import org.jspecify.annotations.Nullable;

/**
 * Compares keys as strict types read them. In their maps, {@code Foo} and {@code foo} are
 * two keys, and {@code /a} and {@code [/a]} are one.
 */
record StrictMapKeys(PropertiesTypes types) {

	/** Puts each such map key in brackets, where it equals only its own spelling. */
	Key bracketed(Key key) {
		Key result = key;
		for (int i = 1; i < result.size(); i++) {
			Shape map = mapAt(result.slice(0, i));
			if (map != null) {
				Shape value = map.element();
				int end = KeyPath.endOfMapKey(result, i, value,
						value instanceof Shape.Scalar || value.type().toClass() == Object.class);
				result = result.slice(0, i).append(result.slice(i, end).inBrackets()).append(result.from(end));
			}
		}
		return result;
	}

	boolean isInMap(Key key) {
		return IntStream.range(1, key.size()).anyMatch((i) -> mapAt(key.slice(0, i)) != null);
	}

	/** Tells whether two keys lead to entries that only look alike. */
	boolean onlyLookAlike(Key one, Key other) {
		int shared = Math.min(one.size(), other.size());
		Key first = one.slice(0, shared);
		Key second = other.slice(0, shared);
		return first.equals(second) && !bracketed(first).equals(bracketed(second));
	}

	/** An enum's constant is the same in any spelling, so its maps do not count. */
	private @Nullable Shape mapAt(Key key) {
		return this.types.all()
			.map((schema) -> KeyPath.follow(schema, key))
			.filter((path) -> path.known() && path.strict())
			.map(KeyPath::shape)
			.filter((shape) -> shape instanceof Shape.MapOf map && !map.type().asMap().getGeneric(0).toClass().isEnum())
			.findFirst()
			.orElse(null);
	}

}
