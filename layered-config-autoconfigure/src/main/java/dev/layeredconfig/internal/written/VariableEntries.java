package dev.layeredconfig.internal.written;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.key.Spelling;
import dev.layeredconfig.internal.schema.Shape;
import dev.layeredconfig.internal.stack.Source;
import dev.layeredconfig.internal.stack.Value;

/**
 * Finds the map entries that exist only in Boot's reading of a variable's name. Beside
 * {@code app.dbs.eu-west.host}, the variable {@code APP_DBS_EU_WEST_HOST} sets that key,
 * but Boot also lists an entry {@code eu}.
 */
public final class VariableEntries {

	private static final Pattern WORD_BREAK = Pattern.compile("[^\\p{L}\\d]+|(?=[\\p{Lu}\\d])");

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
		// However a variable divides the name of an enum's constant, Boot finds it.
		if (variables.isEmpty() || WrittenMapKey.hasEnumKeys(shape)) {
			return Map.of();
		}
		List<Key> written = sources.stream()
			.filter((source) -> !source.info().variables())
			.flatMap((source) -> source.keysBelow(map).stream())
			.map((key) -> WrittenMapKey.entryOf(key, map, shape))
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

	private static boolean mayBeFor(Key variable, Key entry, Key map, Shape.MapOf shape) {
		if (WrittenMapKey.holdsSingleValues(shape) || shape.element() instanceof Shape.ListOf) {
			return hasWordsOf(WrittenMapKey.entryOf(variable, map, shape).from(map.size()), entry.from(map.size()));
		}
		// An object's key may end after any word, since its own keys follow.
		return IntStream.rangeClosed(map.size() + 1, variable.size())
			.anyMatch((end) -> hasWordsOf(variable.slice(map.size(), end), entry.from(map.size())));
	}

	/** {@code A_B} may mean {@code a-b} or {@code aB}, but not {@code ab}. */
	private static boolean hasWordsOf(Key variable, Key mapKey) {
		return variable.hasSameLetters(mapKey) && IntStream.range(0, variable.size())
			.mapToObj(variable::word)
			.collect(Collectors.joining("."))
			.matches(WORD_BREAK.splitAsStream(mapKey.toString())
				.map(Spelling::squash)
				.collect(Collectors.joining("\\.?")));
	}

	private static boolean isSpelledAlike(Key one, Key other, int from) {
		return one.from(from).inBrackets().equals(other.from(from).inBrackets());
	}

}
