package dev.layeredconfig.internal.live;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

import dev.layeredconfig.ConfigScope;
import dev.layeredconfig.InvalidConfigException;
import dev.layeredconfig.LayeredConfig;
import dev.layeredconfig.Subscription;
import dev.layeredconfig.internal.pipeline.Candidate;
import dev.layeredconfig.internal.pipeline.Generation;
import dev.layeredconfig.internal.pipeline.Overrides;
import dev.layeredconfig.internal.pipeline.Pipeline;
import dev.layeredconfig.internal.stack.OverrideValues;
import dev.layeredconfig.internal.stack.SourceInfo.Role;
import dev.layeredconfig.internal.stack.Value;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

import org.springframework.util.Assert;
import org.springframework.util.function.SingletonSupplier;

/** Each thread's open scopes, and the values that the pipeline is checking on it. */
public final class ThreadScopes {

	private final ThreadLocal<@Nullable Scope> innermost = new ThreadLocal<>();

	private final ThreadLocal<@Nullable Function<String, @Nullable Value>> candidate = new ThreadLocal<>();

	/** Spares readers the thread-local look-up until the first scope is opened. */
	private volatile boolean used;

	private final Runnable beforeFirstUse;

	private final Function<Generation, @Nullable Shortcut> shortcuts;

	ThreadScopes(Runnable beforeFirstUse, Function<Generation, @Nullable Shortcut> shortcuts) {
		this.beforeFirstUse = beforeFirstUse;
		this.shortcuts = shortcuts;
	}

	void markUsed() {
		this.used = true;
	}

	boolean haveBeenUsed() {
		return this.used;
	}

	/** Opens a scope on this thread, or throws its problems. */
	public ConfigScope open(Map<String, ?> values, Generation unscoped) {
		Scope scope = new Scope(this.innermost.get(), OverrideValues.flatten(values), unscoped);
		if (!this.used) {
			this.beforeFirstUse.run();
		}
		this.innermost.set(scope);
		return scope;
	}

	/** Returns a generation under this thread's scopes. */
	Generation apply(Generation unscoped) {
		Scope scope = this.used ? this.innermost.get() : null;
		return (scope != null) ? scope.over(unscoped) : unscoped;
	}

	/** Returns the records of {@link #apply}, which may be known without it. */
	@Nullable Object[] instances(Generation unscoped) {
		Scope scope = this.used ? this.innermost.get() : null;
		return (scope != null) ? scope.boundOver(unscoped).instances() : unscoped.instances();
	}

	@Nullable Object property(String name, @Nullable Generation unscoped) {
		Function<String, @Nullable Value> checked = this.candidate.get();
		Scope scope = this.used ? this.innermost.get() : null;
		Value value = (checked != null) ? checked.apply(name)
				: (scope != null && unscoped != null) ? scope.lookUp(name, unscoped) : null;
		return (value != null) ? value.served() : null;
	}

	/** Tells whether the pipeline is binding on this thread. */
	public boolean isChecking() {
		return this.candidate.get() != null;
	}

	/** Tells whether this thread sees other values than the rest. */
	public boolean isActive() {
		return this.innermost.get() != null || isChecking();
	}

	/** Returns this thread's scopes in a form that {@link #resume} takes. */
	public @Nullable ConfigScope capture() {
		return this.innermost.get();
	}

	/** Puts captured scopes, or none, in place of this thread's. */
	public void resume(@Nullable ConfigScope captured) {
		this.innermost.set((Scope) captured);
	}

	/** Makes a task run in this thread's scopes, on any thread. */
	public Runnable wrap(Runnable task) {
		return wrap(this.innermost.get(), task);
	}

	private Runnable wrap(@Nullable Scope scope, Runnable task) {
		return () -> {
			try (Subscription visit = enter(scope, null)) {
				task.run();
			}
		};
	}

	/** Makes this thread see what the rest see, until the result is closed. */
	public Subscription suspend() {
		return enter(null, null);
	}

	/**
	 * Makes the {@code Environment} ask a function first on this thread, until the result
	 * is closed.
	 */
	Subscription expose(Function<String, @Nullable Value> values) {
		return enter(null, values);
	}

	private Subscription enter(@Nullable Scope scope, @Nullable Function<String, @Nullable Value> values) {
		Scope before = this.innermost.get();
		Function<String, @Nullable Value> checked = this.candidate.get();
		boolean own = before != null && !before.closed && before.owner == Thread.currentThread();
		this.innermost.set(scope);
		this.candidate.set(values);
		return () -> {
			// The task may have closed scopes that this thread had open.
			Scope restored = before;
			while (own && restored != null && restored.closed && restored.owner == Thread.currentThread()) {
				restored = restored.parent;
			}
			this.innermost.set(restored);
			this.candidate.set(checked);
		};
	}

	/** One scope's values, and the generation that they give. */
	private final class Scope implements ConfigScope {

		final @Nullable Scope parent;

		final Thread owner = Thread.currentThread();

		final Map<String, Object> values;

		volatile Bound bound;

		volatile boolean closed;

		Scope(@Nullable Scope parent, Map<String, Object> values, Generation unscoped) {
			this.parent = parent;
			this.values = values;
			Shortcut shortcut = (parent == null) ? ThreadScopes.this.shortcuts.apply(unscoped) : null;
			@Nullable Object[] made = (shortcut != null) ? shortcut.instances(values) : null;
			this.bound = (made == null) ? new Bound(unscoped, run(unscoped).orThrow()) : new Bound(unscoped, made,
					SingletonSupplier.of(() -> Pipeline.withInstances(run(unscoped).generation(), made)));
		}

		private Candidate run(Generation unscoped) {
			Generation outer = (this.parent != null) ? this.parent.over(unscoped) : unscoped;
			try (Subscription hidden = suspend()) {
				return Pipeline.run(
						outer.inputs().withOnTop(new Overrides(Overrides.Kind.SCOPE, this.values, List.of())), outer,
						ThreadScopes.this::expose);
			}
		}

		Generation over(Generation unscoped) {
			return boundOver(unscoped).scoped().get();
		}

		/** Follows a reload, unless its values and the scope's do not go together. */
		Bound boundOver(Generation unscoped) {
			Bound last = this.bound;
			if (last.unscoped() != unscoped) {
				Candidate next = run(unscoped);
				last = new Bound(unscoped, next.problems().isEmpty() ? next.generation() : last.scoped().get());
				this.bound = last;
				if (!next.problems().isEmpty()) {
					LogFactory.getLog(LayeredConfig.class)
						.warn("An open scope keeps the configuration from before a change, since with it there are "
								+ new InvalidConfigException(next.problems()).getMessage());
				}
			}
			return last;
		}

		/**
		 * Returns a value of this or an outer scope, or any value if the scope has kept
		 * an earlier configuration.
		 */
		@Nullable Value lookUp(String name, Generation unscoped) {
			Generation scoped = over(unscoped);
			Value value = scoped.stack().lookUp(name);
			boolean kept = scoped.inputs().load() != unscoped.inputs().load()
					|| scoped.inputs().runtimeOverrides() != unscoped.inputs().runtimeOverrides();
			return (value != null
					&& (kept || value.source().role() == Role.OVERRIDE || scoped.held().holds(value.key()))) ? value
							: null;
		}

		@Override
		public Runnable wrap(Runnable task) {
			return ThreadScopes.this.wrap(this, task);
		}

		@Override
		public <V> Callable<V> wrap(Callable<V> task) {
			return () -> {
				try (Subscription visit = ThreadScopes.this.enter(this, null)) {
					return task.call();
				}
			};
		}

		@Override
		public Subscription enter() {
			Thread visitor = Thread.currentThread();
			AtomicBoolean left = new AtomicBoolean();
			Subscription visit = ThreadScopes.this.enter(this, null);
			return () -> {
				if (!left.get()) {
					Assert.state(Thread.currentThread() == visitor,
							"Close the result of enter() on the thread that called enter()");
					left.set(true);
					visit.close();
				}
			};
		}

		@Override
		public void close() {
			if (this.closed) {
				return;
			}
			Assert.state(Thread.currentThread() == this.owner,
					"Close a scope on the thread that opened it; to use it on another, wrap the task");
			this.closed = true;
			if (ThreadScopes.this.innermost.get() == this) {
				ThreadScopes.this.innermost.set(this.parent);
				return;
			}
			List<Scope> open = Stream
				.iterate(ThreadScopes.this.innermost.get(), Objects::nonNull, (scope) -> scope.parent)
				.toList();
			if (open.contains(this)) {
				open.subList(0, open.indexOf(this)).forEach((inner) -> inner.closed |= inner.owner == this.owner);
				ThreadScopes.this.innermost.set(this.parent);
			}
		}

	}

	/**
	 * What a scope makes of a generation. After a {@link Shortcut}, only the records are
	 * known, and the pipeline runs if more is asked for.
	 */
	@SuppressWarnings("ArrayRecordComponent")
	private record Bound(Generation unscoped, @Nullable Object[] instances, Supplier<Generation> scoped) {

		Bound(Generation unscoped, Generation scoped) {
			this(unscoped, scoped.instances(), () -> scoped);
		}

	}

}
