package dev.layeredconfig.vault.internal;

import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;

import dev.layeredconfig.spi.Lease;

/**
 * The time until Vault changes a static role's password.
 */
record StaticRoleLease(Term term) implements Lease {

	private static final long LONGEST_WAIT_SECONDS = 30;

	static StaticRoleLease of(Reply reply, Duration ttl) {
		return new StaticRoleLease(new Term(System.nanoTime(), ttl.isZero() ? waitForRotation(reply) : ttl));
	}

	/**
	 * The ttl stays at zero until Vault gets to the role. That takes seconds, or hours if
	 * rotation fails, so the wait is a tenth of the delay so far.
	 */
	private static Duration waitForRotation(Reply reply) {
		String last = reply.text("data", "last_vault_rotation");
		Duration period = reply.seconds("data", "rotation_period");
		long overdue;
		try {
			overdue = (last != null && period != null)
					? Duration.between(OffsetDateTime.parse(last).toInstant().plus(period), Instant.now()).toSeconds()
					: 0;
		}
		catch (DateTimeParseException ex) {
			overdue = 0;
		}
		return Duration.ofSeconds(Math.max(1, Math.min(overdue / 10, LONGEST_WAIT_SECONDS)));
	}

	@Override
	public Duration timeLeft() {
		return this.term.left();
	}

	@Override
	public boolean overlapsSuccessor() {
		return false;
	}

}
