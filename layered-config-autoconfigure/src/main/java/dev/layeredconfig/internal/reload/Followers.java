package dev.layeredconfig.internal.reload;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.concurrent.locks.ReentrantLock;

import dev.layeredconfig.Follower;
import dev.layeredconfig.InvalidConfigException;
import dev.layeredconfig.Problem;
import dev.layeredconfig.Subscription;
import dev.layeredconfig.internal.live.CurrentGeneration;
import dev.layeredconfig.internal.pipeline.Candidate;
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

	/** The keys that each follower has yet to apply. */
	private final Map<Follower, Set<String>> outstanding = new LinkedHashMap<>();

	private final Set<Follower> called = new CopyOnWriteArraySet<>();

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
			committed.followers()
				.keys()
				.forEach((follower, keys) -> this.outstanding.computeIfAbsent(follower, (absent) -> new HashSet<>())
					.addAll(keys));
			return applyOutstanding(committed.previous());
		}
		finally {
			this.lock.unlock();
		}
	}

	private List<Problem> applyOutstanding(@Nullable Generation before) {
		List<Problem> failed = new ArrayList<>();
		try (Subscription hidden = this.current.scopes().suspend()) {
			new LinkedHashMap<>(this.outstanding).forEach((follower, keys) -> {
				GenerationChange change = GenerationChange.of(this.current.get(), keys);
				try {
					this.called.add(follower);
					follower.apply(change);
					this.outstanding.remove(follower);
				}
				catch (RuntimeException | Error ex) {
					failed.add(change.problemOf(follower, ex, before));
				}
			});
		}
		logChanges(failed);
		this.failures = List.copyOf(failed);
		this.failedRounds = failed.isEmpty() ? 0 : this.failedRounds + 1;
		if (!failed.isEmpty() && !this.retryScheduled) {
			this.retryScheduled = true;
			this.thread.schedule(() -> retry(before),
					Duration.ofMillis(Math.min(250L << Math.min(this.failedRounds, 10), LONGEST_PAUSE.toMillis())));
		}
		return this.failures;
	}

	private void retry(@Nullable Generation before) {
		this.lock.lock();
		try {
			this.retryScheduled = false;
			applyOutstanding(before);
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
		return !this.lock.isLocked() && this.failures.isEmpty() && this.called.stream().allMatch(Follower::isDrained);
	}

}
