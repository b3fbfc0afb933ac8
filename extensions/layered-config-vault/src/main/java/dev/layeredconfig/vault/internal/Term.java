package dev.layeredconfig.vault.internal;

import java.time.Duration;

/**
 * The time for which Vault has granted a token or a lease.
 *
 * @param start as {@link System#nanoTime()}
 */
record Term(long start, Duration length) {

	private static final Duration CENTURY = Duration.ofDays(36_500);

	static Term endless() {
		return new Term(System.nanoTime(), CENTURY);
	}

	static Term ended() {
		return new Term(System.nanoTime(), Duration.ZERO);
	}

	/**
	 * Reads the seconds that a new token or lease is given, where zero means no end.
	 * Counting from the request errs on the safe side.
	 */
	static Term issued(Reply reply, String... field) {
		Duration length = reply.seconds(field);
		return (length == null || length.isZero()) ? endless() : new Term(reply.requestedAt(), length);
	}

	boolean isEndless() {
		return this.length.equals(CENTURY);
	}

	Duration left() {
		return this.length.minusNanos(System.nanoTime() - this.start);
	}

	boolean hasEnded() {
		return left().compareTo(Duration.ZERO) <= 0;
	}

}
