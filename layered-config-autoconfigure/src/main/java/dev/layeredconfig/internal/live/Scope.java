package dev.layeredconfig.internal.live;

import java.util.Map;
import java.util.concurrent.Callable;

import dev.layeredconfig.ConfigScope;
import dev.layeredconfig.InvalidConfigException;
import dev.layeredconfig.LayeredConfig;
import dev.layeredconfig.Subscription;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

import org.springframework.util.Assert;

/** One scope's values, and the view that they give of the current generation. */
final class Scope implements ConfigScope {

	final @Nullable Scope parent;

	final Thread owner = Thread.currentThread();

	private final Scopes scopes;

	private final Map<String, Object> values;

	private volatile Seen seen;

	volatile boolean closed;

	Scope(Scopes scopes, @Nullable Scope parent, Map<String, Object> values, View unscoped) {
		this.scopes = scopes;
		this.parent = parent;
		this.values = values;
		this.seen = new Seen(unscoped, under(unscoped));
	}

	private View under(View unscoped) {
		return ((this.parent != null) ? this.parent.view(unscoped) : unscoped).under(this.values);
	}

	/** Follows a reload, unless its values and the scope's do not go together. */
	View view(View unscoped) {
		Seen last = this.seen;
		if (last.unscoped() == unscoped) {
			return last.view();
		}
		View view = last.view();
		try {
			view = under(unscoped);
		}
		catch (InvalidConfigException ex) {
			LogFactory.getLog(LayeredConfig.class)
				.warn("An open scope keeps the configuration from before a change, since with it there are "
						+ ex.getMessage());
		}
		this.seen = new Seen(unscoped, view);
		return view;
	}

	@Override
	public Runnable wrap(Runnable task) {
		return this.scopes.wrap(this, task);
	}

	@Override
	public <V> Callable<V> wrap(Callable<V> task) {
		return () -> {
			try (Subscription visit = this.scopes.enter(this)) {
				return task.call();
			}
		};
	}

	@Override
	public void close() {
		if (!this.closed) {
			Assert.state(Thread.currentThread() == this.owner,
					"Close a scope on the thread that opened it; to use it on another, wrap the task");
			this.scopes.leave(this);
		}
	}

	private record Seen(View unscoped, View view) {
	}

}
