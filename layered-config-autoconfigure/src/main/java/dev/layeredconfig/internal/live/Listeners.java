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
import java.util.function.Supplier;

import dev.layeredconfig.LayeredConfig;
import dev.layeredconfig.Subscription;
import dev.layeredconfig.internal.stack.Secrecy;
import org.apache.commons.logging.LogFactory;

/**
 * Tells listeners of swaps, in order. No lock is held meanwhile: a listener may wait for
 * a bean that is itself waiting for the configuration.
 */
final class Listeners {

	private final List<Consumer<Swap>> listeners = new CopyOnWriteArrayList<>();

	private final Queue<Swap> queue = new ConcurrentLinkedQueue<>();

	private final AtomicBoolean telling = new AtomicBoolean();

	private final Supplier<Secrecy> secrecy;

	Listeners(Supplier<Secrecy> secrecy) {
		this.secrecy = secrecy;
	}

	Subscription add(Consumer<Swap> listener) {
		this.listeners.add(listener);
		return () -> this.listeners.remove(listener);
	}

	void enqueue(Swap swap) {
		this.queue.add(swap);
	}

	/**
	 * Tells of every queued swap, unless a call further up or another thread is at it.
	 */
	void tell() {
		while (!this.queue.isEmpty() && this.telling.compareAndSet(false, true)) {
			try {
				for (Swap swap = this.queue.poll(); swap != null; swap = this.queue.poll()) {
					for (Consumer<Swap> listener : this.listeners) {
						tell(listener, swap);
					}
				}
			}
			finally {
				this.telling.set(false);
			}
		}
	}

	private void tell(Consumer<Swap> listener, Swap swap) {
		try {
			listener.accept(swap);
		}
		catch (Exception | AssertionError | LinkageError ex) {
			StringWriter trace = new StringWriter();
			ex.printStackTrace(new PrintWriter(trace));
			LogFactory.getLog(LayeredConfig.class)
				.error("A configuration listener failed: " + this.secrecy.get()
					.withoutSecrets(swap.before().stack.secrecy().withoutSecrets(trace.toString().strip())));
		}
	}

	/** One generation giving way to another. */
	record Swap(Generation before, Generation after, Set<String> changedKeys) {
	}

}
