package dev.layeredconfig.internal.pipeline;

import java.util.List;
import java.util.Set;

import dev.layeredconfig.InvalidConfigException;
import dev.layeredconfig.Problem;
import org.jspecify.annotations.Nullable;

/**
 * The result of one run of the pipeline. Nothing has changed until it is committed.
 *
 * @param previous the generation that it is meant to replace
 * @param changedKeys the keys whose values differ from that generation's, once the
 * application runs
 * @param followers what the followers have said of the change
 * @param triedFileCopies whether the records were bound to copies of changed
 * {@code to-file} files
 */
public record Candidate(@Nullable Generation previous, Generation generation, List<Problem> problems,
		List<String> warnings, Set<String> changedKeys, FollowerCheck followers, boolean triedFileCopies) {
	/** Returns the generation, or throws the problems. */
	public Generation orThrow() {
		if (!this.problems.isEmpty()) {
			throw new InvalidConfigException(this.problems);
		}
		return this.generation;
	}
}
