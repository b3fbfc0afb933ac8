package dev.layeredconfig.internal.live;

import dev.layeredconfig.ConfigScope;
import dev.layeredconfig.Subscription;
import org.jspecify.annotations.Nullable;

/** Each thread's innermost scope. */
public final class Scopes {

	private final ThreadLocal<@Nullable Scope> innermost = new ThreadLocal<>();

	Scopes() {
	}

	@Nullable Scope current() {
		return this.innermost.get();
	}

	/** Gives this thread's scopes in a form that {@link #resume} takes. */
	public @Nullable ConfigScope capture() {
		return current();
	}

	/** Puts captured scopes, or none, in place of this thread's. */
	public void resume(@Nullable ConfigScope captured) {
		this.innermost.set((Scope) captured);
	}

	/** Hides this thread's scopes until the result is closed. */
	public Subscription suspend() {
		return enter(null);
	}

	Subscription enter(@Nullable Scope scope) {
		Scope before = current();
		boolean own = before != null && !before.closed && before.owner == Thread.currentThread();
		this.innermost.set(scope);
		return () -> {
			Scope restored = before;
			while (own && restored != null && restored.closed && restored.owner == Thread.currentThread()) {
				restored = restored.parent;
			}
			this.innermost.set(restored);
		};
	}

	Runnable wrap(@Nullable Scope scope, Runnable task) {
		return () -> {
			try (Subscription visit = enter(scope)) {
				task.run();
			}
		};
	}

	void leave(Scope scope) {
		scope.closed = true;
		Scope inner = current();
		for (Scope each = inner; each != null; each = each.parent) {
			if (each == scope) {
				for (; inner != null && inner != scope; inner = inner.parent) {
					inner.closed |= inner.owner == scope.owner;
				}
				this.innermost.set(scope.parent);
				return;
			}
		}
	}

}
