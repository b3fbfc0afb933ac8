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
	 * Gives the keys whose new values wait for a restart, since this change or an earlier
	 * one: {@code @Fixed} keys, which are held back; Boot's keys that no {@link Follower}
	 * passes on; and keys that a singleton's {@code @Value} has read.
	 * @return the keys, sorted
	 */
	Set<String> needsRestart();

	/**
	 * Gives the reasons for a refusal.
	 * @return empty if applied
	 */
	List<Problem> problems();

	/**
	 * Gives the failures of the {@link Follower followers} that could not apply an
	 * accepted change. They are tried again until they succeed.
	 * @return empty if the change has reached all their clients
	 */
	default List<Problem> followerFailures() {
		return List.of();
	}

}
