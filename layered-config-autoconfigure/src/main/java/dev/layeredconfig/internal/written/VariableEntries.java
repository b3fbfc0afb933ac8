package dev.layeredconfig.internal.written;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;

import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.schema.Shape;
import dev.layeredconfig.internal.stack.Source;
import dev.layeredconfig.internal.stack.Value;

/**
 * Finds the map entries that exist only in Boot's reading of a variable's name. Beside
 * {@code app.dbs.eu-west.host}, the variable {@code APP_DBS_EU_WEST_HOST} sets that key,
 * but Boot also lists an entry {@code eu}.
 */
public final class VariableEntries {

	private VariableEntries() {
	}

	/**
	 * Returns the variables behind an entry, if all of them are meant for entries that
	 * other sources spell otherwise.
	 * @return the entries that are meant, by variable; empty if this entry is a real one
	 */
	public static Map<Value, Key> meantForOthers(Key map, Key entry, Shape.MapOf shape, List<Source> sources) {
		List<Value> variables = sources.stream()
			.filter((source) -> source.info().variables() && source.holds(entry))
			.flatMap((
					source) -> source.keysBelow(map).stream().filter((key) -> key.isAtOrBelow(entry)).map(source::find))
			.filter(Objects::nonNull)
			.toList();
		if (variables.isEmpty()) {
			return Map.of();
		}
		List<Key> written = sources.stream()
			.filter((source) -> !source.info().variables())
			.flatMap((source) -> source.keysBelow(map).stream())
			.map((key) -> entryOf(key, map, shape))
			.toList();
		if (written.stream().anyMatch((key) -> isSpelledAlike(key, entry, map.size()))) {
			return Map.of();
		}
		Map<Value, Key> meant = new LinkedHashMap<>();
		for (Value variable : variables) {
			Optional<Key> other = written.stream()
				.filter((key) -> !key.toString().endsWith("]") || key.equals(entry))
				.filter((key) -> mayBeFor(variable.key(), key, map, shape))
				.findFirst();
			if (other.isEmpty()) {
				return Map.of();
			}
			meant.put(variable, other.get());
		}
		return meant;
	}

	private static Key entryOf(Key key, Key map, Shape.MapOf shape) {
		int end = WrittenMapKey.holdsSingleValues(shape) ? key.size() : map.size() + 1;
		while (shape.element() instanceof Shape.ListOf && end < key.size() && !key.isIndex(end)) {
			end++;
		}
		return key.slice(0, end);
	}

	private static boolean mayBeFor(Key variable, Key entry, Key map, Shape.MapOf shape) {
		if (WrittenMapKey.holdsSingleValues(shape) || shape.element() instanceof Shape.ListOf) {
			return entryOf(variable, map, shape).hasSameLetters(entry);
		}
		// An object's key may end after any word, since its own keys follow.
		return IntStream.rangeClosed(map.size() + 1, variable.size())
			.anyMatch((end) -> variable.slice(0, end).hasSameLetters(entry));
	}

	private static boolean isSpelledAlike(Key one, Key other, int from) {
		return one.from(from).inBrackets().equals(other.from(from).inBrackets());
	}

}
