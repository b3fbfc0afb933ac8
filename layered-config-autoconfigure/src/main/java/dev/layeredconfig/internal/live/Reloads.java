package dev.layeredconfig.internal.live;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;

import dev.layeredconfig.InvalidConfigException;
import dev.layeredconfig.Problem;
import dev.layeredconfig.Reload;
import dev.layeredconfig.internal.stack.Level;
import dev.layeredconfig.internal.stack.Load;
import dev.layeredconfig.internal.stack.Watched;
import org.apache.commons.logging.Log;
import org.jspecify.annotations.Nullable;

/** Runs the pipeline on a candidate, and takes it whole or not at all. */
final class Reloads {

	private final State state;

	private final AtomicLong requested = new AtomicLong();

	private final AtomicBoolean thorough = new AtomicBoolean();

	private long served;

	private Outcome last = Outcome.refused(List.of());

	private volatile ReloadStatus status = new ReloadStatus(Instant.now(), null, List.of(), 0, 0, Duration.ZERO);

	private volatile @Nullable Load tried;

	Reloads(State state) {
		this.state = state;
	}

	ReloadStatus status() {
		return this.status;
	}

	/** Gives the files as the last attempt saw them, accepted or not. */
	Watched watched() {
		return this.state.ground()
			.pipeline()
			.watched(Objects.requireNonNullElse(this.tried, this.state.current().inputs.load()));
	}

	/** Whoever waited through a reload that began after their call shares its outcome. */
	Reload reload(boolean always) {
		this.thorough.compareAndSet(false, always);
		long ticket = this.requested.incrementAndGet();
		return this.state.change(() -> {
			if (this.served < ticket) {
				long upTo = this.requested.get();
				long start = System.nanoTime();
				Outcome outcome = attempt(this.thorough.getAndSet(false));
				log(outcome);
				this.status = this.status.after(outcome, Duration.ofNanos(System.nanoTime() - start));
				this.last = outcome;
				this.served = upTo;
			}
			return this.last;
		});
	}

	private Outcome attempt(boolean always) {
		Ground ground = this.state.ground();
		Generation current = this.state.current();
		Load load = null;
		try {
			List<Level> below = ground.reread(always);
			load = ground.load(below);
			Generation next = new Generation(current, current.inputs.loaded(load, below, current.inputs.catalog()),
					List.of(), false);
			List<Problem> problems = next.audit(current, ground.pipeline().notices());
			return problems.isEmpty() ? this.state.accept(next) : Outcome.refused(problems);
		}
		catch (InvalidConfigException ex) {
			return Outcome.refused(ex.problems());
		}
		catch (RejectedExecutionException ex) {
			return Outcome.refused(
					List.of(new Problem(Problem.Kind.UNREACHABLE, "reload", null, "the application has been closed")));
		}
		finally {
			if (load != null) {
				this.tried = load;
				// After a commit there is nothing left to undo.
				load.discard();
			}
		}
	}

	private void log(Outcome outcome) {
		Log log = this.state.ground().pipeline().notices().log();
		if (!outcome.applied()) {
			log.error(
					"Reload rejected; nothing changed. " + new InvalidConfigException(outcome.problems()).getMessage());
			return;
		}
		if (!outcome.changedKeys().isEmpty() && log.isInfoEnabled()) {
			log.info("Reloaded; changed: " + abridged(outcome.changedKeys()));
		}
		if (!outcome.needsRestart().isEmpty() && !outcome.needsRestart().equals(this.last.needsRestart())) {
			log.warn("Held back, needs a restart: " + abridged(outcome.needsRestart()));
		}
	}

	private static String abridged(Set<String> keys) {
		return keys.stream().limit(20).collect(Collectors.joining(", "))
				+ ((keys.size() > 20) ? " and " + (keys.size() - 20) + " more" : "");
	}

}
