package dev.layeredconfig.internal.load;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

import dev.layeredconfig.Problem;
import dev.layeredconfig.spi.SourceException;
import org.jspecify.annotations.Nullable;

/**
 * Records which layer, store or setting waits for which during a load, and refuses a
 * cycle before a thread blocks on it.
 */
final class WaitCycleDetector {

	private final Map<String, Set<String>> edges = new HashMap<>();

	synchronized void add(String waiting, String awaited) {
		List<String> back = path(awaited, waiting, new HashSet<>());
		if (back != null) {
			throw new SourceException(Problem.Kind.CYCLE, "is needed to read itself: " + waiting + " -> "
					+ String.join(" -> ", back) + "; take one of these settings from another source");
		}
		this.edges.computeIfAbsent(waiting, (key) -> new HashSet<>()).add(awaited);
	}

	private @Nullable List<String> path(String from, String to, Set<String> seen) {
		if (from.equals(to)) {
			return new ArrayList<>(List.of(to));
		}
		for (String next : seen.add(from) ? this.edges.getOrDefault(from, Set.of()) : Set.<String>of()) {
			List<String> path = path(next, to, seen);
			if (path != null) {
				path.add(0, from);
				return path;
			}
		}
		return null;
	}

}
