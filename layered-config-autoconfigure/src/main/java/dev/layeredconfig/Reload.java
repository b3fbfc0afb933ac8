package dev.layeredconfig;

import java.util.List;
import java.util.Set;

/**
 * The outcome of a reload or an applied plan. Not for users to implement.
 */
public interface Reload {

	/**
	 * Tells whether the new configuration was accepted, which it is even if nothing
	 * differed.
	 * @return false if there were problems, and so nothing changed
	 */
	default boolean applied() {
		return problems().isEmpty();
	}

	/**
	 * Gives the keys whose values changed.
	 * @return the keys, sorted
	 */
	Set<String> changedKeys();

	/**
	 * Gives the {@code @Fixed} keys whose new values are held back until a restart.
	 * @return the keys, sorted
	 */
	Set<String> needsRestart();

	/**
	 * Gives the reasons for a refusal.
	 * @return empty if applied
	 */
	List<Problem> problems();

}
