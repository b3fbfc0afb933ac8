package dev.layeredconfig.internal.reload;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import java.util.stream.Collectors;

import dev.layeredconfig.InvalidConfigException;
import dev.layeredconfig.Problem;
import dev.layeredconfig.Reload;
import dev.layeredconfig.Subscription;
import dev.layeredconfig.internal.live.BaseSources;
import dev.layeredconfig.internal.live.CurrentGeneration;
import dev.layeredconfig.internal.load.FileStamp;
import dev.layeredconfig.internal.load.Load;
import dev.layeredconfig.internal.pipeline.Candidate;
import dev.layeredconfig.internal.pipeline.Stage;
import dev.layeredconfig.internal.reference.Failures;
import dev.layeredconfig.internal.reference.Leases;
import dev.layeredconfig.spi.SourceException;
import org.apache.commons.logging.Log;
import org.jspecify.annotations.Nullable;

import org.springframework.core.NestedExceptionUtils;

/**
 * Reads every source again, one reload at a time, and keeps count. Only callers of a
 * reload wait for its lock.
 */
public final class Reloads {

	/**
	 * With the first attempt these make nine logins, and Oracle locks an account at ten.
	 */
	private static final int MOST_RETRIES = 8;

	private final CurrentGeneration current;

	private final BaseSources base;

	private final Followers followers;

	private final ReloadThread thread;

	private final Log log;

	private final Runnable prepare;

	private final ReentrantLock lock = new ReentrantLock();

	private final AtomicLong requested = new AtomicLong();

	private final AtomicBoolean rereadAlways = new AtomicBoolean();

	private long served;

	private Set<String> loggedRestart = Set.of();

	private boolean loggedRejection;

	private ReloadResult last = ReloadResult.refused(List.of());

	private volatile ReloadStatus status = new ReloadStatus(Instant.now(), null, List.of(), 0, 0, Duration.ZERO);

	private volatile @Nullable Load attempted;

	/**
	 * Makes the reloads of one configuration.
	 * @param prepare makes sure that there is a generation, with every record that is in
	 * use
	 */
	public Reloads(CurrentGeneration current, BaseSources base, Followers followers, ReloadThread thread, Log log,
			Runnable prepare) {
		this.current = current;
		this.base = base;
		this.followers = followers;
		this.thread = thread;
		this.log = log;
		this.prepare = prepare;
	}

	public ReloadStatus status() {
		return this.status;
	}

	Log log() {
		return this.log;
	}

	/** Returns the files as the last attempt saw them, whether it was accepted or not. */
	Map<Path, FileStamp> watched() {
		Map<Path, FileStamp> stamps = new HashMap<>(this.base.watched());
		stamps.putAll(Objects.requireNonNullElse(this.attempted, this.current.get().inputs().load()).watched());
		return stamps;
	}

	/**
	 * Has Boot's files stamped for the first time, and tells whether one changed during
	 * the start.
	 */
	boolean applicationFilesChanged() {
		this.lock.lock();
		try {
			return this.base.beginWatching();
		}
		finally {
			this.lock.unlock();
		}
	}

	/**
	 * Reloads. A caller who waited through a reload that began after the call shares its
	 * result.
	 * @param always whether to run Boot's loading even if none of its files has changed
	 */
	public Reload reload(boolean always) {
		return reload(always, 0);
	}

	private Reload reload(boolean always, int retries) {
		this.rereadAlways.compareAndSet(false, always);
		long ticket = this.requested.incrementAndGet();
		this.lock.lock();
		try (Subscription hidden = this.current.scopes().suspend()) {
			if (this.served < ticket) {
				long upTo = this.requested.get();
				long start = System.nanoTime();
				boolean refresh = this.rereadAlways.getAndSet(false);
				ReloadResult result = attempt(() -> readAll(refresh, retries, upTo));
				log(result);
				this.status = this.status.after(result, Duration.ofNanos(System.nanoTime() - start));
				this.last = result;
				this.served = upTo;
			}
			return this.last;
		}
		finally {
			this.lock.unlock();
			this.current.announce();
		}
	}

	private Candidate readAll(boolean refresh, int retries, long ticket) {
		this.prepare.run();
		BaseSources.Reading reading = this.base.reread(refresh);
		Load load = reading.load();
		try {
			Candidate candidate = this.current.update((before) -> Objects.requireNonNull(before)
				.inputs()
				.withSources(load, reading.sources())
				.at(refresh ? Stage.REFRESHING : Stage.RUNNING));
			if (candidate.followers().mayPassLater() && retries < MOST_RETRIES) {
				this.thread.schedule(() -> retry(retries + 1, ticket), Duration.ofSeconds(1L << retries));
			}
			return candidate;
		}
		finally {
			this.attempted = load;
			// After a commit there is nothing left to undo.
			load.discard();
		}
	}

	/** A later reload has retries of its own. */
	private void retry(int retries, long ticket) {
		if (this.requested.get() == ticket) {
			reload(false, retries);
		}
	}

	/**
	 * Commits successors for the leases that are due. It reads nothing else again, so no
	 * bad edit can stand in its way.
	 * @return why that was refused; empty if it was not
	 */
	List<Problem> replaceLeases() {
		this.lock.lock();
		try {
			Load load = this.current.get().inputs().load().withNewLeases();
			if (load == null) {
				return List.of();
			}
			AtomicBoolean storeDenies = new AtomicBoolean();
			ReloadResult result = attempt(() -> {
				try {
					Candidate candidate = this.current.update((before) -> Objects.requireNonNull(before)
						.inputs()
						.withSources(load, before.inputs().sources()));
					storeDenies.set(candidate.generation()
						.loaded()
						.problems()
						.stream()
						.anyMatch((problem) -> problem.kind() == Problem.Kind.DENIED));
					return candidate;
				}
				finally {
					load.discard();
				}
			});
			logChange("Replaced a lease", result);
			// The store's own token may have been replaced in a file since the last
			// reload.
			return (storeDenies.get() && reload(false).applied()) ? List.of() : result.problems();
		}
		finally {
			this.lock.unlock();
			this.current.announce();
		}
	}

	Leases.OfLoad leases() {
		return this.current.get().inputs().load().leases();
	}

	/** Takes the values of a view's parent as they are now, and reads no layer again. */
	public void followParent() {
		this.lock.lock();
		try {
			log(attempt(() -> this.current.update((before) -> Objects.requireNonNull(before)
				.inputs()
				.withSources(before.inputs().load(), this.base.current()))));
		}
		finally {
			this.lock.unlock();
			this.current.announce();
		}
	}

	private ReloadResult attempt(Supplier<Candidate> update) {
		try {
			return ReloadResult.of(update.get(), this.followers);
		}
		catch (InvalidConfigException ex) {
			return ReloadResult.refused(ex.problems());
		}
		catch (RejectedExecutionException ex) {
			return ReloadResult.refused(
					List.of(new Problem(Problem.Kind.UNREACHABLE, "reload", null, "the application has been closed")));
		}
		catch (RuntimeException | Error ex) {
			SourceException failure = Failures.of(NestedExceptionUtils.getMostSpecificCause(ex));
			return ReloadResult.refused(List.of(new Problem(failure.kind(), "reload", null, failure.getMessage())));
		}
	}

	private void log(ReloadResult result) {
		if (!result.applied()) {
			this.log.error(
					"Reload rejected; nothing changed. " + new InvalidConfigException(result.problems()).getMessage());
		}
		else if (this.loggedRejection) {
			this.log.info("Reload accepted; the problems that rejected the last one are gone");
		}
		this.loggedRejection = !result.applied();
		logChange("Reloaded", result);
	}

	private void logChange(String what, ReloadResult result) {
		if (!result.changedKeys().isEmpty() && this.log.isInfoEnabled()) {
			this.log.info(what + "; changed: " + abridged(result.changedKeys()));
		}
		if (!result.needsRestart().isEmpty() && !result.needsRestart().equals(this.loggedRestart)) {
			this.log.warn("Needs a restart: " + abridged(result.needsRestart()));
		}
		this.loggedRestart = result.applied() ? result.needsRestart() : this.loggedRestart;
	}

	private static String abridged(Set<String> keys) {
		return keys.stream().limit(20).collect(Collectors.joining(", "))
				+ ((keys.size() > 20) ? " and " + (keys.size() - 20) + " more" : "");
	}

}
