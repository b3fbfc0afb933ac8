package dev.layeredconfig;

import java.util.List;

/**
 * A record, or the problems that prevent it. Not for users to implement.
 *
 * @param <T> the record type
 */
public interface Checked<T> {

	/**
	 * Tells whether there is a value.
	 * @return true if there are no problems
	 */
	default boolean valid() {
		return problems().isEmpty();
	}

	/**
	 * Gives the record.
	 * @return the record
	 * @throws InvalidConfigException if there are problems
	 */
	T value();

	/**
	 * Gives the problems.
	 * @return empty if valid
	 */
	List<Problem> problems();

}
