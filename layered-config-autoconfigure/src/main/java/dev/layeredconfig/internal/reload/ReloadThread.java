package dev.layeredconfig.internal.reload;

import java.time.Duration;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

import dev.layeredconfig.internal.load.LoadServices;
import dev.layeredconfig.internal.reference.Failures;
import org.jspecify.annotations.Nullable;

/** The one thread on which reloads that nobody waits for run. It starts when needed. */
public final class ReloadThread implements AutoCloseable {

	private final LoadServices services;

	private @Nullable ScheduledExecutorService executor;

	private boolean closed;

	public ReloadThread(LoadServices services) {
		this.services = services;
	}

	synchronized void schedule(Runnable task, Duration delay) {
		if (this.closed) {
			return;
		}
		if (this.executor == null) {
			this.executor = Executors
				.newSingleThreadScheduledExecutor((work) -> this.services.daemon("layered-config-reload", work));
		}
		this.executor.schedule(() -> {
			try {
				task.run();
			}
			catch (RuntimeException ex) {
				this.services.notices().log().error("Reloading " + Failures.of(ex).getMessage());
			}
		}, delay.toNanos(), TimeUnit.NANOSECONDS);
	}

	@Override
	public synchronized void close() {
		this.closed = true;
		if (this.executor != null) {
			this.executor.shutdownNow();
		}
	}

}
