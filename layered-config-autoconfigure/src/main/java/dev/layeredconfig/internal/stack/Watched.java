package dev.layeredconfig.internal.stack;

import java.nio.file.Path;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * The files behind a configuration, each with a stamp of how it was.
 *
 * @param layers what layers and references read
 * @param application where Boot looked for its files
 */
public record Watched(Map<Path, Object> layers, Map<Path, Object> application) {

	/** Stamps the same files as they are now. */
	public Watched again() {
		return new Watched(stamp(this.layers, Stamps::deep), stamp(this.application, Stamps::shallow));
	}

	private static Map<Path, Object> stamp(Map<Path, Object> earlier, Function<Path, Object> stamp) {
		return earlier.keySet().stream().collect(Collectors.toMap(Function.identity(), stamp));
	}

}
