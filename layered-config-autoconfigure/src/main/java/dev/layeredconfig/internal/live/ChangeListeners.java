package dev.layeredconfig.internal.live;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;

import dev.layeredconfig.LayeredConfig;
import dev.layeredconfig.Subscription;
import dev.layeredconfig.internal.pipeline.Generation;
import org.apache.commons.logging.LogFactory;

/**
 * Tells listeners of committed changes, in order. No lock is held meanwhile, since a
 * listener may wait for a bean that is itself waiting for the configuration.
 */
public final class ChangeListeners {

	private final List<Consumer<Change>> listeners = new CopyOnWriteArrayList<>();

	private final Queue<Change> queue = new ConcurrentLinkedQueue<>();

	private final AtomicBoolean delivering = new AtomicBoolean();

	public Subscription add(Consumer<Change> listener) {
		this.listeners.add(listener);
		return () -> this.listeners.remove(listener);
	}

	void enqueue(Change change) {
		this.queue.add(change);
	}

	/**
	 * Delivers every queued change, unless a call further up or another thread is doing
	 * so.
	 */
	void deliver() {
		while (!this.queue.isEmpty() && this.delivering.compareAndSet(false, true)) {
			try {
				for (Change change = this.queue.poll(); change != null; change = this.queue.poll()) {
					for (Consumer<Change> listener : this.listeners) {
						deliver(change, listener);
					}
				}
			}
			finally {
				this.delivering.set(false);
			}
		}
	}

	private static void deliver(Change change, Consumer<Change> listener) {
		try {
			listener.accept(change);
		}
		catch (Throwable ex) {
			StringWriter trace = new StringWriter();
			ex.printStackTrace(new PrintWriter(trace));
			String masked = change.before().inEffect().redaction().texts().mask(trace.toString().strip());
			LogFactory.getLog(LayeredConfig.class)
				.error("A configuration listener failed: "
						+ change.after().inEffect().redaction().texts().mask(masked));
		}
	}

	/** One generation giving way to another. */
	public record Change(Generation before, Generation after, Set<String> changedKeys) {
	}

}
