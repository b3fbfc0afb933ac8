package dev.layeredconfig;

/**
 * All records at one moment: a later reload does not touch it. Not for users to
 * implement.
 */
public interface Snapshot {

	/**
	 * Gives a record.
	 * @param <T> the record type
	 * @param type a {@code @ConfigurationProperties} record or class
	 * @return its value in this snapshot
	 */
	<T> T get(Class<T> type);

}
