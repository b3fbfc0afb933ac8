package dev.layeredconfig;

/**
 * Ends a stream of notifications when closed.
 */
@FunctionalInterface
public interface Subscription extends AutoCloseable {

	@Override
	void close();

}
