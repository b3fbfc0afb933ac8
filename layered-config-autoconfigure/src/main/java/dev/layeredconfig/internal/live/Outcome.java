package dev.layeredconfig.internal.live;

import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

import dev.layeredconfig.Problem;
import dev.layeredconfig.Reload;

/** What a reload or an applied plan did. */
record Outcome(Set<String> changedKeys, Set<String> needsRestart, List<Problem> problems) implements Reload {

	Outcome {
		changedKeys = Collections.unmodifiableSet(new TreeSet<>(changedKeys));
		needsRestart = Collections.unmodifiableSet(new TreeSet<>(needsRestart));
	}

	static Outcome refused(List<Problem> problems) {
		return new Outcome(Set.of(), Set.of(), problems);
	}

}
