package dev.layeredconfig.internal.follow;

import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;

import com.zaxxer.hikari.HikariDataSource;
import com.zaxxer.hikari.HikariPoolMXBean;
import com.zaxxer.hikari.util.ConcurrentBag;

import org.springframework.beans.DirectFieldAccessor;

/** The connections that one pool opened with a login that has since been replaced. */
final class ReplacedConnections {

	private final HikariDataSource pool;

	private final Set<Object> open = Collections.newSetFromMap(new IdentityHashMap<>());

	private boolean evictAgain;

	ReplacedConnections(HikariDataSource pool) {
		this.pool = pool;
	}

	/**
	 * Closes the idle connections, and has the busy ones closed when they are returned.
	 */
	synchronized void evict() {
		HikariPoolMXBean running = this.pool.getHikariPoolMXBean();
		if (running != null) {
			this.open.retainAll(connections(running));
			this.open.addAll(connections(running));
			running.softEvictConnections();
			this.evictAgain = true;
		}
	}

	synchronized boolean areClosed() {
		HikariPoolMXBean running = this.pool.getHikariPoolMXBean();
		if (running == null || this.pool.isClosed()) {
			return true;
		}
		if (this.evictAgain) {
			// A connection that was being opened during the change has the old login too.
			evict();
			this.evictAgain = false;
		}
		this.open.retainAll(connections(running));
		return this.open.isEmpty();
	}

	/** Hikari only counts its connections in public, which cannot tell old from new. */
	private static List<?> connections(HikariPoolMXBean running) {
		DirectFieldAccessor fields = new DirectFieldAccessor(running);
		if (fields.isReadableProperty("connectionBag")
				&& fields.getPropertyValue("connectionBag") instanceof ConcurrentBag<?> bag) {
			return bag.values();
		}
		return (running.getActiveConnections() > 0) ? List.of(running) : List.of();
	}

}
