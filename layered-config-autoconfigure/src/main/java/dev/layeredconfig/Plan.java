package dev.layeredconfig;

import java.util.List;

import org.jspecify.annotations.Nullable;

/**
 * What a set of runtime overrides would do. Not for users to implement. <pre>{@code
 * Plan plan = config.plan(Map.of("shop.workers", 4));
 * if (plan.problems().isEmpty()) {
 *     config.apply(plan);
 * }
 * }</pre>
 */
public interface Plan {

	/**
	 * Gives each value that would change.
	 * @return the changes, sorted by key
	 */
	List<Change> changes();

	/**
	 * Gives the reasons why the plan would be refused.
	 * @return empty if it can be applied
	 */
	List<Problem> problems();

	/**
	 * One value's change, with secrets masked.
	 *
	 * @param key the key
	 * @param oldValue the value now; null if unset
	 * @param newValue the value afterwards; null if unset
	 * @param needsRestart whether the key would be among {@link Reload#needsRestart}
	 */
	record Change(String key, @Nullable String oldValue, @Nullable String newValue, boolean needsRestart) {
	}

}
