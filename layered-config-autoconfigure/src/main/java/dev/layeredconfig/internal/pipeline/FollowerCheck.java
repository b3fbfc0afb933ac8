package dev.layeredconfig.internal.pipeline;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

import dev.layeredconfig.Follower;
import dev.layeredconfig.Problem;
import dev.layeredconfig.internal.key.Key;

/**
 * What the followers say of a change before its commit.
 *
 * @param keys the keys that each follower will pass on
 * @param problems their reasons to refuse it
 */
public record FollowerCheck(Map<Follower, Set<String>> keys, List<Problem> problems) {

	static final FollowerCheck NONE = new FollowerCheck(Map.of(), List.of());

	private static final Set<Problem.Kind> PASSING = EnumSet.of(Problem.Kind.DENIED, Problem.Kind.THROTTLED,
			Problem.Kind.UNREACHABLE);

	static FollowerCheck of(GenerationChange whole, Generation before) {
		Map<Follower, Set<String>> keys = new LinkedHashMap<>();
		List<Problem> problems = new ArrayList<>();
		for (Follower follower : whole.generation()
			.inputs()
			.targets()
			.beans()
			.followers(GenerationChange.of(before, Set.of()).binder(), whole.generation().settings().follow())) {
			GenerationChange change = whole;
			try {
				Set<String> picked = follower.follows(whole);
				if (!picked.isEmpty()) {
					keys.put(follower, Set.copyOf(picked));
					change = new GenerationChange(whole.generation(), whole.inputs(), picked);
					for (Problem problem : follower.check(change)) {
						problems.add(change.masked(problem, before));
					}
				}
			}
			catch (RuntimeException | LinkageError ex) {
				problems.add(change.problemOf(follower, ex, before));
			}
		}
		return new FollowerCheck(keys, problems);
	}

	/** Tells whether the same values may be accepted later, as a new password may. */
	public boolean mayPassLater() {
		return !this.problems.isEmpty()
				&& this.problems.stream().allMatch((problem) -> PASSING.contains(problem.kind()));
	}

	Set<Key> followedKeys() {
		return this.keys.values().stream().flatMap(Set::stream).map(Key::of).collect(Collectors.toSet());
	}

}
