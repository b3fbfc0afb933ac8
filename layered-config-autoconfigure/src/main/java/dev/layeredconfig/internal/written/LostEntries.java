package dev.layeredconfig.internal.written;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.schema.Shape;
import dev.layeredconfig.internal.stack.Source;
import dev.layeredconfig.internal.stack.Value;
import org.jspecify.annotations.Nullable;

/**
 * Words the warnings about keys that Boot skips, because another key has taken their
 * place in a map or list.
 */
public final class LostEntries {

	private LostEntries() {
	}

	/**
	 * Looks for keys below a map, a list or an {@code Object} that the same source also
	 * sets as one value.
	 */
	public static @Nullable String besideValue(Source source, Key key, Shape shape) {
		Value whole = source.find(key);
		if (whole == null || "".equals(whole.served())) {
			return null;
		}
		Value below = source.keysBelow(key)
			.stream()
			.filter((each) -> !(shape instanceof Shape.ListOf) || each.isIndex(key.size()))
			.findFirst()
			.map(source::find)
			.orElse(null);
		return (below == null) ? null
				: SimilarKeys.describe(whole) + " is one value, but " + SimilarKeys.describe(below)
						+ " is a key below it, so only one of them is bound; remove one"
						+ ((shape instanceof Shape.Opaque) ? ", or put the map key that has a dot in brackets" : "");
	}

	/**
	 * Looks for entries whose keys convert to one value, as {@code 1} and {@code 01} do.
	 * @param sources highest first
	 * @param conversion makes a map key of its text, or gives null
	 */
	public static List<String> withEqualKeys(List<Source> sources, Key map, Shape.MapOf shape,
			Function<String, @Nullable Object> conversion) {
		boolean replacedWhole = WrittenMapKey.holdsSingleValues(shape) || shape.element() instanceof Shape.ListOf;
		Map<Object, Entry> firsts = new HashMap<>();
		List<String> warnings = new ArrayList<>(0);
		for (Source source : sources) {
			Set<Key> seen = new HashSet<>();
			for (Key key : source.keysBelow(map)) {
				Key entry = WrittenMapKey.entryOf(key, map, shape);
				Value value = seen.add(entry) ? source.find(key) : null;
				Object converted = (value != null)
						? conversion.apply(KeyCursor.textOf(entry.from(map.size()).inBrackets())) : null;
				Entry first = (value != null && converted != null)
						? firsts.putIfAbsent(converted, new Entry(entry, value)) : null;
				if (value == null || first == null || first.key().equals(entry)) {
					continue;
				}
				boolean overridden = replacedWhole && first.value().source() != value.source();
				if (!overridden && !(key.equals(entry) && SimilarKeys.isSame(first.value(), value))) {
					warnings.add(SimilarKeys.describe(first.value()) + " and " + SimilarKeys.describe(value)
							+ " have map keys that convert to the same "
							+ shape.type().asMap().getGeneric(0).toClass().getSimpleName()
							+ ", so only one of them is bound; spell them alike, or remove one");
				}
			}
		}
		return warnings;
	}

	/** A map's entry, and the first value at or below it. */
	private record Entry(Key key, Value value) {
	}

}
