package dev.layeredconfig.internal.load;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

import org.apache.commons.logging.Log;

import org.springframework.boot.logging.DeferredLog;

/**
 * The library's log. Loading starts before logging does, so Boot defers the lines until
 * then.
 */
public final class Notices {

	private final Log log;

	private final Set<String> said = ConcurrentHashMap.newKeySet();

	private volatile boolean deferred;

	public Notices(Log log) {
		this.log = log;
		this.deferred = log instanceof DeferredLog;
	}

	public Log log() {
		return this.log;
	}

	public void loggingStarted() {
		this.deferred = false;
	}

	/** Warns, but not again on every reload. */
	public void warnOnce(String message) {
		if (this.said.add(message)) {
			this.log.warn(message);
		}
	}

	/**
	 * Logs at once, even before logging has started, because the message is of no use
	 * later.
	 */
	void progress(String message) {
		if (this.deferred) {
			System.err.println("layered-config: " + message);
		}
		else {
			this.log.info(message);
		}
	}

}
