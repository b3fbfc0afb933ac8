package dev.layeredconfig;

import java.util.List;
import java.util.Set;

import org.springframework.boot.context.properties.bind.Binder;

/**
 * Passes changed configuration on to a client that has read it once, such as a connection
 * pool. Declare one as a bean. A reload or plan first lets it refuse the change, and
 * after the commit has it apply the change. <pre>{@code
 * public Set<String> follows(Change change) {
 *     return change.keysBelow("search");
 * }
 *
 * public void apply(Change change) {
 *     client.setToken(change.get(SearchProperties.class).token().reveal());
 * }
 * }</pre>
 */
public interface Follower {

	/**
	 * Picks the keys that this follower passes on, which then need no restart unless a
	 * singleton's {@code @Value} has read them. If it picks none, it is not called
	 * further for this change.
	 * @param change the change, with all its keys
	 * @return some of its keys
	 */
	Set<String> follows(Change change);

	/**
	 * Tries the new values before the commit, and changes nothing. A reload that is
	 * refused with {@code DENIED}, {@code THROTTLED} or {@code UNREACHABLE} is tried
	 * again a few times.
	 * @param change the change, with the keys that were picked
	 * @return the reasons to refuse the whole change
	 */
	default List<Problem> check(Change change) {
		return List.of();
	}

	/**
	 * Passes the new values on, after the commit. If it throws, that is reported, and it
	 * is called again with the newest values until it returns. Calls never overlap.
	 * @param change the change, with the keys that were picked
	 */
	void apply(Change change);

	/**
	 * Tells whether the client has stopped using the values that were replaced. A
	 * replaced lease is revoked only then. It is asked repeatedly, and must answer at
	 * once.
	 * @return false while a connection that has the old credentials is busy
	 */
	default boolean isDrained() {
		return true;
	}

	/**
	 * A change, and the configuration with it. Not for users to implement.
	 */
	interface Change {

		/**
		 * Gives the keys that have changed, and those that changed earlier and still wait
		 * for a restart.
		 * @return the keys, sorted
		 */
		Set<String> keys();

		/**
		 * Gives those of the {@link #keys} that are at or below a prefix, in any
		 * spelling.
		 * @param prefix such as {@code spring.data.redis}
		 * @return the keys, sorted
		 */
		Set<String> keysBelow(String prefix);

		/**
		 * Gives a properties type with the new values.
		 * @param <T> the type
		 * @param type a {@code @ConfigurationProperties} record or class
		 * @return its value
		 */
		<T> T get(Class<T> type);

		/**
		 * Gives a binder that reads the new values.
		 * @return the binder
		 */
		Binder binder();

	}

}
