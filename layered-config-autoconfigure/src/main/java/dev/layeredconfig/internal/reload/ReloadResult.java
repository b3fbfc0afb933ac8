package dev.layeredconfig.internal.reload;

import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

import dev.layeredconfig.Problem;
import dev.layeredconfig.Reload;
import dev.layeredconfig.internal.pipeline.Candidate;

/** What a reload or an applied plan did. */
record ReloadResult(Set<String> changedKeys, Set<String> needsRestart, List<Problem> problems,
		List<Problem> followerFailures) implements Reload {
	ReloadResult {
		changedKeys = Collections.unmodifiableSet(new TreeSet<>(changedKeys));
		needsRestart = Collections.unmodifiableSet(new TreeSet<>(needsRestart));
	}

	/**
	 * Has the followers apply a candidate, unless it has problems and was not committed.
	 */
	static ReloadResult of(Candidate candidate, Followers followers) {
		return candidate.problems().isEmpty() ? new ReloadResult(candidate.changedKeys(),
				candidate.generation().needsRestart(), List.of(), followers.apply(candidate))
				: refused(candidate.problems());
	}

	static ReloadResult refused(List<Problem> problems) {
		return new ReloadResult(Set.of(), Set.of(), problems, List.of());
	}
}
