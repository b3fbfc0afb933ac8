package dev.layeredconfig.internal.pipeline;

import java.nio.ByteBuffer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

import dev.layeredconfig.Problem;
import dev.layeredconfig.Secret;
import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.stack.OverrideValues;
import dev.layeredconfig.internal.stack.Source;

/**
 * Values that were given in code, and rank above every source. Immutable.
 *
 * @param values the values, with maps and lists spread into keys
 * @param problems why their file could not be read
 * @param sources their source, or none if there are no values
 */
public record Overrides(Kind kind, Map<String, Object> values, List<Problem> problems, List<Source> sources) {

	public static final Overrides NONE = new Overrides(Kind.RUNTIME, Map.of(), List.of());

	public Overrides(Kind kind, Map<String, Object> values, List<Problem> problems) {
		this(kind, values, problems,
				values.isEmpty() ? List.of() : List.of(OverrideValues.toSource(kind.sourceName, values)));
	}

	/**
	 * Sets or, for a null value, removes some keys. Each replaces all that was at or
	 * below it.
	 * @param stored whether they are kept in a file, which gives them back as text
	 */
	public Overrides with(Map<String, ?> desired, boolean stored) {
		Map<String, Object> next = new TreeMap<>(this.values);
		Map<String, Object> given = new LinkedHashMap<>();
		desired.forEach((name, value) -> {
			Key key = Key.of(name);
			next.keySet().removeIf((old) -> key.isEmpty() ? Key.of(old).isEmpty() : Key.of(old).isAtOrBelow(key));
			if (value != null) {
				given.put(name, value);
			}
		});
		next.putAll(OverrideValues.flatten(given));
		next.replaceAll((key, value) -> (!stored || value instanceof Secret || value instanceof ByteBuffer) ? value
				: value.toString());
		return new Overrides(stored ? Kind.STORED : Kind.RUNTIME, next, List.of());
	}

	@Override
	public String toString() {
		return this.values.keySet().toString();
	}

	/** Where overrides come from, and the name of their source. */
	public enum Kind {

		/** Runtime overrides that last as long as the process. */
		RUNTIME("overrides"),
		/** Runtime overrides that are kept in a file. */
		STORED("overrides"), SCOPE("scope"),
		/** Values for one call. */
		EXPLICIT("explicit");

		private final String sourceName;

		Kind(String sourceName) {
			this.sourceName = sourceName;
		}

	}

}
