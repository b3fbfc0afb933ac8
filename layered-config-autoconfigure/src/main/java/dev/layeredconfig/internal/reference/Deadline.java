package dev.layeredconfig.internal.reference;

import java.time.Duration;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Supplier;

import dev.layeredconfig.Problem;
import dev.layeredconfig.spi.SourceException;

/**
 * Limits the time of all remote work in one load, and does the waiting and retrying
 * within that time.
 */
public final class Deadline {

	private static final long PATIENCE = TimeUnit.SECONDS.toNanos(2);

	private static final int CONNECT_RETRIES = 5;

	private static final long SHORTEST_ATTEMPT_MILLIS = 300;

	private final Duration timeout;

	private final ExecutorService threads;

	private final Consumer<String> progress;

	private final Set<Future<?>> running = ConcurrentHashMap.newKeySet();

	private final AtomicLong nextProgress = new AtomicLong();

	private volatile long end;

	public Deadline(Duration timeout, ExecutorService threads, Consumer<String> progress) {
		this.timeout = timeout;
		this.threads = threads;
		this.progress = progress;
		restart();
	}

	public void restart() {
		long now = System.nanoTime();
		this.end = now + this.timeout.toNanos();
		this.nextProgress.set(now + PATIENCE);
	}

	public Duration remaining() {
		return Duration.ofNanos(Math.max(this.end - System.nanoTime(), 1_000_000));
	}

	public <T> Future<T> start(Callable<T> work) {
		Future<T> future = this.threads.submit(work);
		this.running.add(future);
		return future;
	}

	/** Interrupts whatever still runs. */
	public void cancel() {
		this.running.forEach((future) -> future.cancel(true));
		this.running.clear();
	}

	/**
	 * Waits for some work.
	 * @param bounded false for local work, which is not cut off
	 */
	public <T> T await(Future<T> future, Supplier<String> what, boolean bounded) {
		return await(future, what, bounded, Duration.ZERO);
	}

	/**
	 * Waits for some work that itself waits for the deadline.
	 * @param grace its time to say why it failed
	 */
	public <T> T await(Future<T> future, Supplier<String> what, boolean bounded, Duration grace) {
		long limit = this.end + grace.toNanos();
		while (true) {
			long now = System.nanoTime();
			long next = this.nextProgress.get();
			long until = bounded ? Math.min(next - now, limit - now) : next - now;
			try {
				return future.get(Math.max(until, 0), TimeUnit.NANOSECONDS);
			}
			catch (TimeoutException ex) {
				if (bounded && System.nanoTime() - limit >= 0) {
					throw expired();
				}
				if (System.nanoTime() - next >= 0
						&& this.nextProgress.compareAndSet(next, System.nanoTime() + 3 * PATIENCE)) {
					this.progress.accept("Still waiting for " + what.get());
				}
			}
			catch (ExecutionException ex) {
				throw Failures.of(ex.getCause());
			}
			catch (CancellationException ex) {
				throw expired();
			}
			catch (InterruptedException ex) {
				Thread.currentThread().interrupt();
				throw new SourceException(Problem.Kind.UNREACHABLE, "loading was interrupted");
			}
		}
	}

	private SourceException expired() {
		return new SourceException(Problem.Kind.UNREACHABLE, "no answer within " + this.timeout.toMillis()
				+ " ms; check the address and the network, or raise layered-config.timeout");
	}

	/** Runs a call on another thread, so that one which ignores time cannot hold us. */
	public <T> T retry(Supplier<T> call, String what) {
		SourceException previous = null;
		boolean neverConnected = true;
		for (int attempt = 0;; attempt++) {
			try {
				return await(start(call::get), () -> what, true);
			}
			catch (SourceException ex) {
				neverConnected &= ex.isConnectFailure();
				if (!backOff(ex.kind(), attempt, neverConnected)) {
					// An attempt that the deadline cut short says less than the one
					// before.
					boolean cutShort = ex.kind() == Problem.Kind.UNREACHABLE && remaining().toMillis() <= 50;
					throw (cutShort && previous != null) ? previous : ex;
				}
				previous = ex;
			}
		}
	}

	/**
	 * Sleeps and returns true if a failure is worth another attempt.
	 * @param neverConnected whether every attempt so far was a connect failure
	 */
	boolean backOff(Problem.Kind kind, int attempt, boolean neverConnected) {
		long left = remaining().toMillis();
		if (!Failures.isTransient(kind) || left < SHORTEST_ATTEMPT_MILLIS
				|| (neverConnected && attempt >= CONNECT_RETRIES)) {
			return false;
		}
		// Pauses shrink towards the deadline, so that a late recovery is still seen.
		long most = Math.min(Math.min(50L << Math.min(attempt, 10), 4000), left / 2);
		try {
			Thread.sleep(ThreadLocalRandom.current().nextLong(most / 2, most + 1));
			return true;
		}
		catch (InterruptedException ex) {
			Thread.currentThread().interrupt();
			return false;
		}
	}

}
