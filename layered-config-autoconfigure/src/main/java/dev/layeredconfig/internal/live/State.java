package dev.layeredconfig.internal.live;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;

import dev.layeredconfig.Subscription;
import dev.layeredconfig.internal.bind.Bound;
import org.jspecify.annotations.Nullable;

/** The current generation, and the only place where it is replaced. */
final class State {

	private final ReentrantLock lock = new ReentrantLock();

	private final Scopes scopes = new Scopes();

	private final Listeners listeners = new Listeners(() -> current().stack.secrecy());

	private final Map<Class<?>, Handle<?>> handles = new ConcurrentHashMap<>();

	private final Ground ground;

	private volatile View unscoped;

	private volatile boolean scoped;

	private volatile long revision;

	State(Ground ground, Generation first) {
		this.ground = ground;
		this.unscoped = new View(first);
		ground.publish(first.stack);
	}

	Generation current() {
		return this.unscoped.generation;
	}

	/** Gives the current generation under this thread's scopes. */
	View view() {
		Scope scope = this.scoped ? this.scopes.current() : null;
		return (scope != null) ? scope.view(this.unscoped) : this.unscoped;
	}

	Ground ground() {
		return this.ground;
	}

	Scopes scopes() {
		return this.scopes;
	}

	Listeners listeners() {
		return this.listeners;
	}

	/** Counts the changes so far, which date a plan. */
	long revision() {
		return this.revision;
	}

	/** Does some work on the generations, alone and outside any scope. */
	<T> T change(Supplier<T> work) {
		try (Subscription hidden = this.scopes.suspend()) {
			this.lock.lock();
			try {
				return work.get();
			}
			finally {
				this.lock.unlock();
				if (!this.lock.isHeldByCurrentThread()) {
					this.listeners.tell();
				}
			}
		}
	}

	/** Takes a generation that a reload or a plan made, and queues the news. */
	Outcome accept(Generation next) {
		Generation before = current();
		Set<String> keys = next.changedKeys();
		next.inputs.load().commit();
		swap(next);
		if (!keys.isEmpty() || !next.inputs.overrides().equals(before.inputs.overrides())
				|| !next.needsRestart.equals(before.needsRestart)) {
			this.revision++;
		}
		this.listeners.enqueue(new Listeners.Swap(before, next, keys));
		Set<String> held = new TreeSet<>(next.needsRestart);
		keys.stream().filter((key) -> key.startsWith("spring.profiles.")).forEach(held::add);
		return new Outcome(keys, held, List.of());
	}

	void swap(Generation next) {
		this.ground.publish(next.stack);
		synchronized (this.handles) {
			this.handles.values().forEach((handle) -> handle.show(null));
			this.unscoped = new View(next);
			this.handles.values().forEach((handle) -> handle.show(this.scoped ? null : next));
		}
		for (Bound bound : next.bounds.values()) {
			bound.warnings().forEach(this.ground.pipeline().notices()::once);
		}
	}

	/** Gives a record's handle, or null if no generation holds the record yet. */
	@SuppressWarnings("unchecked")
	<T> @Nullable Handle<T> handle(Class<T> type) {
		Handle<?> handle = this.handles.get(type);
		if (handle == null && current().bounds.containsKey(type)) {
			synchronized (this.handles) {
				handle = this.handles.computeIfAbsent(type, (key) -> new Handle<>(type, current().indexOf(type), this));
				handle.show(this.scoped ? null : current());
			}
		}
		return (Handle<T>) handle;
	}

	Scope open(Map<String, Object> values) {
		if (!this.scoped) {
			synchronized (this.handles) {
				this.handles.values().forEach((handle) -> handle.show(null));
				this.scoped = true;
			}
		}
		Scope scope = new Scope(this.scopes, this.scopes.current(), values, this.unscoped);
		this.scopes.resume(scope);
		return scope;
	}

}
