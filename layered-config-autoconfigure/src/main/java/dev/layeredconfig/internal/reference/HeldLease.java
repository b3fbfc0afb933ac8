package dev.layeredconfig.internal.reference;

import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;

import dev.layeredconfig.Problem;
import dev.layeredconfig.spi.Lease;
import dev.layeredconfig.spi.SecretName;
import dev.layeredconfig.spi.SecretResult;
import dev.layeredconfig.spi.SourceException;
import org.apache.commons.logging.Log;
import org.jspecify.annotations.Nullable;

/**
 * Takes one lease through its life: it is renewed at half its time, replaced when it can
 * be renewed no further, and revoked when nothing uses it any more.
 */
public final class HeldLease {

	private static final Duration SHORTEST_PAUSE = Duration.ofMillis(200);

	private static final Duration LONGEST_PAUSE = Duration.ofSeconds(30);

	/** Lets a reader who has just taken the old value finish with it. */
	private static final Duration GRACE = Duration.ofSeconds(1);

	private final String scheme;

	private final SecretName name;

	private final Lease lease;

	private final Keeper keeper;

	private final AtomicReference<State> state = new AtomicReference<>(State.ISSUED);

	/** Only the newest of the scheduled steps runs. */
	private final AtomicLong turn = new AtomicLong();

	private final ReentrantLock stepping = new ReentrantLock();

	private volatile SecretResult.@Nullable Found value;

	private volatile boolean due;

	private volatile Problem.@Nullable Kind trouble;

	private volatile long retiredAt;

	private volatile long nextRenewal;

	private int failures;

	HeldLease(String scheme, SecretName name, Lease lease, Keeper keeper) {
		this.scheme = scheme;
		this.name = name;
		this.lease = lease;
		this.keeper = keeper;
	}

	public String scheme() {
		return this.scheme;
	}

	public SecretName name() {
		return this.name;
	}

	public Duration timeLeft() {
		Duration left = this.lease.timeLeft();
		return left.isNegative() ? Duration.ZERO : left;
	}

	/** Returns why the last renewal or replacement failed, or null if it did not. */
	public Problem.@Nullable Kind trouble() {
		return this.trouble;
	}

	public boolean isDue() {
		return this.due || timeLeft().isZero() || this.state.get() == State.REVOKED;
	}

	/** A secret that its store rotates is simply read again, which issues nothing. */
	boolean isReusable() {
		return this.lease.overlapsSuccessor() && !isDue();
	}

	/** Tells whether a value with some origin comes from this lease's secret. */
	public boolean isOriginOf(String origin) {
		return Stream.of("@", ":")
			.map((separator) -> this.scheme + separator + this.name.name())
			.anyMatch((whole) -> origin.equals(whole) || origin.startsWith(whole + "#"));
	}

	/** Tells whether some text is this lease's secret, or one of its fields. */
	public boolean contains(String text) {
		SecretResult.Found found = this.value;
		return found != null && new String(found.value().bytes(), StandardCharsets.UTF_8).contains(text);
	}

	SecretResult.@Nullable Found value() {
		return this.value;
	}

	void setValue(SecretResult.Found found) {
		this.value = found;
	}

	void start() {
		planRenewal();
		stepIn(untilRenewal());
	}

	void use() {
		this.state.updateAndGet((now) -> (now == State.REVOKED) ? now : State.IN_USE);
		// The load may have found the lease ended, or have brought back a revoked one.
		if (this.state.get() == State.REVOKED || (!this.due && timeLeft().isZero())) {
			stepIn(Duration.ZERO);
		}
	}

	/** Has the lease revoked if the application never used it. */
	void abandon() {
		if (this.state.compareAndSet(State.ISSUED, State.ABANDONED)) {
			stepIn(Duration.ZERO);
		}
	}

	/** Has the lease revoked once the application has finished with it. */
	void retire() {
		this.retiredAt = System.nanoTime();
		if (this.state.compareAndSet(State.IN_USE, State.RETIRED)) {
			stepIn(SHORTEST_PAUSE);
		}
	}

	private void stepIn(Duration delay) {
		long mine = this.turn.incrementAndGet();
		this.keeper.timer().accept(() -> step(mine), delay);
	}

	private void step(long mine) {
		this.stepping.lock();
		try {
			Duration pause = (this.turn.get() == mine) ? attempt() : null;
			if (pause != null && this.turn.get() == mine) {
				stepIn(pause);
			}
		}
		finally {
			this.stepping.unlock();
		}
	}

	/** Does what is due, and returns the time until the next step; null for none. */
	private @Nullable Duration attempt() {
		try {
			Duration pause = advance();
			this.failures = 0;
			this.trouble = null;
			return pause;
		}
		catch (Exception | LinkageError ex) {
			SourceException failure = Failures.of(ex);
			if (this.trouble != failure.kind()) {
				this.keeper.log()
					.warn("A lease of " + this.scheme + " has " + timeLeft().toSeconds() + " s left, and could not be "
							+ ((this.state.get() != State.IN_USE) ? "renewed or revoked"
									: this.due ? "replaced" : "renewed")
							+ "; that is tried again: " + failure.getMessage());
			}
			this.trouble = failure.kind();
			Duration backOff = SHORTEST_PAUSE.multipliedBy(1L << Math.min(this.failures++, 10));
			// Each replacement that is refused has made the store issue a secret.
			Duration beforeTheEnd = Collections
				.max(List.of(timeLeft().dividedBy(4), this.due ? Duration.ofSeconds(1) : Duration.ZERO));
			return bounded(timeLeft().isZero() ? backOff : min(backOff, beforeTheEnd));
		}
	}

	private @Nullable Duration advance() {
		User user = this.keeper.user().get();
		State now = this.state.get();
		if (now == State.ABANDONED || (now == State.RETIRED && (timeLeft().isZero()
				|| (System.nanoTime() - this.retiredAt > GRACE.toNanos() && user != null && user.isDoneWith(this))))) {
			revoke();
			return null;
		}
		if (now != State.REVOKED && !timeLeft().isZero() && this.lease.overlapsSuccessor()
				&& untilRenewal().isNegative()) {
			renew();
		}
		if (now == State.RETIRED) {
			return min(untilRenewal().abs(), SHORTEST_PAUSE.multipliedBy(2));
		}
		if (!isDue()) {
			return untilRenewal();
		}
		if (now != State.ISSUED && user != null) {
			user.replaceDueLeases();
		}
		return (now == State.REVOKED) ? null : SHORTEST_PAUSE;
	}

	/** A lease that is due is still renewed, since its successor may be slow to come. */
	private void renew() {
		try {
			this.due |= !this.lease.renew();
		}
		catch (Exception ex) {
			if (!this.due && isTransient(ex)) {
				throw ex;
			}
			this.due = true;
		}
		planRenewal();
	}

	private static boolean isTransient(Exception failure) {
		return Failures.isTransient(Failures.of(failure).kind());
	}

	private void planRenewal() {
		Duration left = min(timeLeft(), Duration.ofDays(365));
		Duration pause = this.lease.overlapsSuccessor() ? left.dividedBy(2) : left;
		this.nextRenewal = System.nanoTime() + Collections.max(List.of(pause, SHORTEST_PAUSE)).toNanos();
	}

	private Duration untilRenewal() {
		return Duration.ofNanos(this.nextRenewal - System.nanoTime());
	}

	private void revoke() {
		try {
			this.lease.revoke();
		}
		catch (Exception ex) {
			if (isTransient(ex) && !timeLeft().isZero()) {
				throw ex;
			}
			if (!timeLeft().isZero()) {
				this.keeper.log()
					.warn("A lease of " + this.scheme + " is left to expire: " + Failures.of(ex).getMessage());
			}
		}
		this.state.set(State.REVOKED);
		this.keeper.revoked().accept(this);
	}

	/** Revokes the lease now, whoever uses it, and does not try again. */
	void revokeOnce() {
		this.turn.incrementAndGet();
		try {
			revoke();
		}
		catch (Exception ex) {
			this.trouble = Failures.of(ex).kind();
		}
	}

	private static Duration min(Duration one, Duration other) {
		return Collections.min(List.of(one, other));
	}

	private static Duration bounded(Duration pause) {
		return min(Collections.max(List.of(pause, SHORTEST_PAUSE)), LONGEST_PAUSE);
	}

	private enum State {

		/** Its load has not been accepted yet. */
		ISSUED,

		IN_USE,

		/** It has been replaced, but a connection may still be busy with it. */
		RETIRED,

		/** Its load was not accepted. */
		ABANDONED,

		REVOKED

	}

	/** The application that uses the leased secrets. */
	public interface User {

		/**
		 * Commits successors for the leases that are due.
		 * @throws SourceException if that failed
		 */
		void replaceDueLeases();

		/** Tells whether nothing uses a replaced lease any more. */
		boolean isDoneWith(HeldLease lease);

	}

	/**
	 * What a lease needs of the set that it belongs to.
	 *
	 * @param timer runs a task after a delay
	 * @param user gives the application; null while it starts
	 * @param revoked takes a lease that needs no more care
	 */
	record Keeper(BiConsumer<Runnable, Duration> timer, Supplier<@Nullable User> user, Consumer<HeldLease> revoked,
			Log log) {
	}

}
