package dev.layeredconfig.internal.pipeline;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

import dev.layeredconfig.Follower;
import dev.layeredconfig.Problem;
import dev.layeredconfig.internal.key.Key;

/**
 * What the followers say of a change before its commit.
 *
 * @param picks the keys that each follower will pass on
 * @param problems their reasons to refuse it
 */
public record FollowerCheck(List<Pick> picks, List<Problem> problems) {

	static final FollowerCheck NONE = new FollowerCheck(List.of(), List.of());

	private static final Set<Problem.Kind> PASSING = EnumSet.of(Problem.Kind.DENIED, Problem.Kind.THROTTLED,
			Problem.Kind.UNREACHABLE);

	static FollowerCheck of(GenerationChange whole, Generation before) {
		List<Pick> picks = new ArrayList<>();
		List<Problem> problems = new ArrayList<>();
		for (Follower follower : whole.generation()
			.inputs()
			.targets()
			.beans()
			.consumers()
			.followers(GenerationChange.of(before, Set.of()).binder(), whole.generation().settings().follow())) {
			GenerationChange change = whole;
			try {
				Set<String> picked = follower.follows(whole);
				if (!picked.isEmpty()) {
					picks.add(new Pick(follower, Set.copyOf(picked)));
					change = new GenerationChange(whole.generation(), whole.inputs(), picked);
					for (Problem problem : follower.check(change)) {
						problems.add(change.masked(problem, before));
					}
				}
			}
			catch (Exception | LinkageError ex) {
				problems.add(change.problemOf(follower, ex, before));
			}
		}
		return new FollowerCheck(picks, problems);
	}

	/** Tells whether the same values may be accepted later, as a new password may. */
	public boolean mayPassLater() {
		return !this.problems.isEmpty()
				&& this.problems.stream().allMatch((problem) -> PASSING.contains(problem.kind()));
	}

	Set<Key> followedKeys() {
		return this.picks.stream().flatMap((pick) -> pick.keys().stream()).map(Key::of).collect(Collectors.toSet());
	}

	/** The keys that one follower has picked. */
	public record Pick(Follower follower, Set<String> keys) {
	}

}
