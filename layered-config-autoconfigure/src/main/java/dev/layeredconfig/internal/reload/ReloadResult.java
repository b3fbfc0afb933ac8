package dev.layeredconfig.internal.reload;

import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

import dev.layeredconfig.Problem;
import dev.layeredconfig.Reload;
import dev.layeredconfig.internal.pipeline.Candidate;

/** What a reload or an applied plan did. */
record ReloadResult(Set<String> changedKeys, Set<String> needsRestart, List<Problem> problems) implements Reload {
	ReloadResult {
		changedKeys = Collections.unmodifiableSet(new TreeSet<>(changedKeys));
		needsRestart = Collections.unmodifiableSet(new TreeSet<>(needsRestart));
	}

	static ReloadResult of(Candidate candidate) {
		// The beans were chosen by the profiles, so new ones need a restart too.
		Set<String> held = new TreeSet<>(candidate.generation().held().needsRestart());
		candidate.changedKeys().stream().filter((key) -> key.startsWith("spring.profiles.")).forEach(held::add);
		return candidate.problems().isEmpty() ? new ReloadResult(candidate.changedKeys(), held, List.of())
				: refused(candidate.problems());
	}

	static ReloadResult refused(List<Problem> problems) {
		return new ReloadResult(Set.of(), Set.of(), problems);
	}
}
