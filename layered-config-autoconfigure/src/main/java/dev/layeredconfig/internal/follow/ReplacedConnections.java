package dev.layeredconfig.internal.follow;

import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.function.BooleanSupplier;

import com.zaxxer.hikari.HikariDataSource;
import com.zaxxer.hikari.HikariPoolMXBean;
import com.zaxxer.hikari.util.ConcurrentBag;
import dev.layeredconfig.internal.thread.DaemonThreads;
import org.jspecify.annotations.Nullable;

/** The connections that one pool opened with a login that has since been replaced. */
final class ReplacedConnections {

	private static final long PAUSE_MILLIS = 20;

	private final HikariDataSource pool;

	private final Set<Object> open = Collections.newSetFromMap(new IdentityHashMap<>());

	/** Tells whether a connection from before the change is still being opened. */
	private @Nullable BooleanSupplier stillOpening;

	ReplacedConnections(HikariDataSource pool) {
		this.pool = pool;
	}

	/**
	 * Closes the idle connections, and has the busy ones closed when they are returned.
	 * One that is being opened has the old login too, and is evicted once it is there.
	 */
	synchronized void evict() {
		HikariPoolMXBean running = this.pool.getHikariPoolMXBean();
		if (running == null) {
			return;
		}
		if (PrivateFields.read(running, "addConnectionExecutor") instanceof ThreadPoolExecutor opener
				&& opener.getActiveCount() > 0) {
			if (this.stillOpening == null) {
				DaemonThreads.start("evict", () -> evictOnceOpened(running));
			}
			long opened = opener.getCompletedTaskCount();
			this.stillOpening = () -> opener.getActiveCount() > 0 && opener.getCompletedTaskCount() == opened;
		}
		evictAll(running);
	}

	private synchronized void evictOnceOpened(HikariPoolMXBean running) {
		try {
			while (!this.pool.isClosed() && this.stillOpening != null && this.stillOpening.getAsBoolean()) {
				wait(PAUSE_MILLIS);
			}
		}
		catch (InterruptedException ex) {
			Thread.currentThread().interrupt();
		}
		this.stillOpening = null;
		if (!this.pool.isClosed()) {
			evictAll(running);
		}
	}

	private void evictAll(HikariPoolMXBean running) {
		this.open.clear();
		this.open.addAll(connections(running));
		running.softEvictConnections();
	}

	synchronized boolean areClosed() {
		HikariPoolMXBean running = this.pool.getHikariPoolMXBean();
		if (running == null || this.pool.isClosed()) {
			return true;
		}
		this.open.retainAll(connections(running));
		return this.open.isEmpty() && this.stillOpening == null;
	}

	/** Hikari only counts its connections in public, which cannot tell old from new. */
	private static List<?> connections(HikariPoolMXBean running) {
		if (PrivateFields.read(running, "connectionBag") instanceof ConcurrentBag<?> bag) {
			return bag.values();
		}
		return (running.getActiveConnections() > 0) ? List.of(running) : List.of();
	}

}
