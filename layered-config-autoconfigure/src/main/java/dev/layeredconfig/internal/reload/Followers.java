package dev.layeredconfig.internal.reload;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.ReentrantLock;

import dev.layeredconfig.Follower;
import dev.layeredconfig.InvalidConfigException;
import dev.layeredconfig.Problem;
import dev.layeredconfig.Subscription;
import dev.layeredconfig.internal.live.CurrentGeneration;
import dev.layeredconfig.internal.pipeline.Candidate;
import dev.layeredconfig.internal.pipeline.FollowerCheck;
import dev.layeredconfig.internal.pipeline.Generation;
import dev.layeredconfig.internal.pipeline.GenerationChange;
import org.apache.commons.logging.Log;
import org.jspecify.annotations.Nullable;

/** Has the followers apply each committed change, and tries those that fail again. */
public final class Followers {

	private static final Duration LONGEST_PAUSE = Duration.ofSeconds(30);

	private final CurrentGeneration current;

	private final ReloadThread thread;

	private final Log log;

	/** Every follower that has been called. They are told apart by identity. */
	private final List<Progress> called = new CopyOnWriteArrayList<>();

	private final ReentrantLock lock = new ReentrantLock();

	private volatile List<Problem> failures = List.of();

	private int failedRounds;

	private boolean retryScheduled;

	public Followers(CurrentGeneration current, ReloadThread thread, Log log) {
		this.current = current;
		this.thread = thread;
		this.log = log;
	}

	/** Returns why some followers have not applied the values that are in effect. */
	public List<Problem> failures() {
		return this.failures;
	}

	/** Applies a candidate that has been committed, and returns the failures. */
	List<Problem> apply(Candidate committed) {
		this.lock.lock();
		try {
			for (FollowerCheck.Pick pick : committed.followers().picks()) {
				Progress progress = progressOf(pick.follower());
				progress.lastApplied = progress.outstanding.isEmpty() ? committed.previous() : progress.lastApplied;
				progress.outstanding.addAll(pick.keys());
			}
			return applyOutstanding();
		}
		finally {
			this.lock.unlock();
		}
	}

	private Progress progressOf(Follower follower) {
		if (this.called.stream().noneMatch((each) -> each.follower == follower)) {
			this.called.add(new Progress(follower));
		}
		return this.called.stream().filter((each) -> each.follower == follower).findFirst().orElseThrow();
	}

	private List<Problem> applyOutstanding() {
		List<Problem> failed = new ArrayList<>();
		try (Subscription hidden = this.current.scopes().suspend()) {
			for (Progress progress : this.called.stream().filter((each) -> !each.outstanding.isEmpty()).toList()) {
				GenerationChange change = GenerationChange.of(this.current.get(), progress.outstanding);
				try {
					progress.follower.apply(change);
					progress.outstanding.clear();
					progress.lastApplied = null;
				}
				catch (Throwable ex) {
					failed.add(change.problemOf(progress.follower, ex, progress.lastApplied));
				}
			}
		}
		logChanges(failed);
		this.failures = List.copyOf(failed);
		this.failedRounds = failed.isEmpty() ? 0 : this.failedRounds + 1;
		if (!failed.isEmpty() && !this.retryScheduled) {
			this.retryScheduled = true;
			this.thread.schedule(this::retry,
					Duration.ofMillis(Math.min(250L << Math.min(this.failedRounds, 10), LONGEST_PAUSE.toMillis())));
		}
		return this.failures;
	}

	private void retry() {
		this.lock.lock();
		try {
			this.retryScheduled = false;
			applyOutstanding();
		}
		finally {
			this.lock.unlock();
		}
	}

	private void logChanges(List<Problem> failed) {
		if (failed.isEmpty() && !this.failures.isEmpty()) {
			this.log.info("Every follower has now applied the change");
		}
		else if (!failed.equals(this.failures)) {
			this.log.error("The change is in effect, but has not reached every client; that is tried again. "
					+ new InvalidConfigException(failed).getMessage());
		}
	}

	/** Tells whether no follower's client uses a replaced value any more. */
	public boolean areDrained() {
		return !this.lock.isLocked() && this.failures.isEmpty()
				&& this.called.stream().allMatch((each) -> each.follower.isDrained());
	}

	/** How far one follower has come. Guarded by the lock. */
	private static final class Progress {

		final Follower follower;

		/** The keys that it has yet to apply. */
		final Set<String> outstanding = new HashSet<>();

		/** The generation whose secrets its client still has, and may quote. */
		@Nullable Generation lastApplied;

		Progress(Follower follower) {
			this.follower = follower;
		}

	}

}
