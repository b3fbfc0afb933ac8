package dev.layeredconfig.internal.live;

import java.nio.ByteBuffer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

import dev.layeredconfig.Problem;
import dev.layeredconfig.Secret;
import dev.layeredconfig.internal.stack.Level;
import dev.layeredconfig.internal.stack.Names;
import dev.layeredconfig.internal.stack.OverrideLevels;

import org.springframework.boot.context.properties.source.ConfigurationPropertyName;

/**
 * The runtime overrides.
 *
 * @param values flat keys and their values
 * @param problems why their file could not be read
 */
record Overrides(Map<String, Object> values, List<Problem> problems) {

	static final String NAME = "overrides";

	static final Overrides NONE = new Overrides(Map.of(), List.of());

	List<Level> levels() {
		return this.values.isEmpty() ? List.of() : List.of(OverrideLevels.of(NAME, this.values));
	}

	/** Sets some keys. Each replaces all that was at or below it, in any spelling. */
	Overrides with(Map<String, ?> desired) {
		Map<String, Object> next = new TreeMap<>(this.values);
		Map<String, Object> given = new LinkedHashMap<>();
		desired.forEach((key, value) -> {
			ConfigurationPropertyName name = Names.of(key);
			next.keySet()
				.removeIf((old) -> name.equals(Names.of(old)) || (!name.isEmpty() && name.isAncestorOf(Names.of(old))));
			if (value != null) {
				given.put(key, value);
			}
		});
		next.putAll(OverrideLevels.flatten(given));
		return new Overrides(next, List.of());
	}

	/** Gives the overrides as a file would give them back. */
	Overrides asText() {
		Map<String, Object> texts = new TreeMap<>(this.values);
		texts.replaceAll(
				(key, value) -> (value instanceof Secret || value instanceof ByteBuffer) ? value : value.toString());
		return new Overrides(texts, this.problems);
	}

	@Override
	public String toString() {
		return this.values.keySet().toString();
	}

}
