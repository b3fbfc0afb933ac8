package dev.layeredconfig.internal.live;

import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;

import dev.layeredconfig.InvalidConfigException;
import dev.layeredconfig.Subscription;
import dev.layeredconfig.internal.reference.Failures;
import dev.layeredconfig.internal.stack.Layer;
import dev.layeredconfig.internal.stack.Level;
import dev.layeredconfig.internal.stack.Pipeline;
import dev.layeredconfig.internal.stack.Settings;
import dev.layeredconfig.internal.stack.Watched;
import dev.layeredconfig.spi.Location;
import org.jspecify.annotations.Nullable;

/** Reloads when a file changes, when a layer signals, and at intervals. */
final class Triggers implements AutoCloseable {

	/** After failures, polling slows down to at most one in this many intervals. */
	private static final int SLOWEST = 16;

	private final State state;

	private final Reloads reloads;

	private final Map<Location, Subscription> signals = new HashMap<>();

	private final AtomicBoolean signalled = new AtomicBoolean();

	private @Nullable ScheduledExecutorService thread;

	private boolean watching;

	private boolean polling;

	private boolean closed;

	private @Nullable Watched changing;

	private @Nullable Watched tried;

	private long changedAt;

	Triggers(State state, Reloads reloads) {
		this.state = state;
		this.reloads = reloads;
	}

	/** Starts what the current settings and layers ask for, and ends what they do not. */
	synchronized void adjust() {
		Generation current = this.state.current();
		Set<Location> wanted = new HashSet<>();
		for (Level level : this.closed ? List.<Level>of() : current.stack.levels()) {
			Layer layer = level.layer();
			if (layer != null && level.role() != Level.Role.DEFAULTS && layer.status() != Layer.Status.SKIPPED) {
				wanted.add(layer.spec().location());
			}
		}
		for (Location location : List.copyOf(this.signals.keySet())) {
			if (!wanted.contains(location)) {
				Objects.requireNonNull(this.signals.remove(location)).close();
			}
		}
		wanted.forEach((location) -> this.signals.computeIfAbsent(location,
				(key) -> current.inputs.load().signal(key, this::signal)));
		if (!this.watching && settings().watch().enabled()) {
			this.watching = true;
			schedule(this::startWatching, Duration.ZERO);
		}
		if (!this.polling) {
			schedulePoll(1);
		}
	}

	private Settings settings() {
		return this.state.current().stack.settings();
	}

	private synchronized void schedule(Runnable task, Duration delay) {
		if (this.closed) {
			return;
		}
		Pipeline pipeline = this.state.ground().pipeline();
		if (this.thread == null) {
			this.thread = Executors
				.newSingleThreadScheduledExecutor((work) -> pipeline.daemon("layered-config-reload", work));
		}

		this.thread.schedule(() -> {
			try {
				task.run();
			}
			catch (RuntimeException ex) {
				pipeline.notices().log().error("Reloading " + Failures.of(ex).getMessage());
			}
		}, delay.toNanos(), TimeUnit.NANOSECONDS);
	}

	private void signal() {
		if (this.signalled.compareAndSet(false, true)) {
			schedule(() -> {
				this.signalled.set(false);
				this.reloads.reload(false);
			}, Duration.ZERO);
		}
	}

	private synchronized void schedulePoll(int stretch) {
		Duration interval = settings().poll().interval();
		this.polling = interval != null;
		if (interval != null) {
			double jitter = ThreadLocalRandom.current().nextDouble(0.8, 1.2);
			schedule(() -> poll(stretch), Duration.ofNanos((long) (interval.toNanos() * jitter * stretch)));
		}
	}

	private void poll(int stretch) {
		boolean applied = false;
		try {
			applied = this.reloads.reload(false).applied();
		}
		finally {
			schedulePoll(applied ? 1 : Math.min(stretch * 2, SLOWEST));
		}
	}

	private void startWatching() {
		try {
			if (this.state.change(this::changedDuringStart)) {
				this.reloads.reload(false);
			}
		}
		finally {
			watch();
		}
	}

	private boolean changedDuringStart() {
		try {
			return this.state.ground().pipeline().sources().probe();
		}
		catch (InvalidConfigException ex) {
			return true;
		}
	}

	private void watch() {
		try {
			if (settings().watch().enabled()) {
				look();
			}
		}
		finally {
			schedule(this::watch, settings().watch().interval());
		}
	}

	/**
	 * Stamps show a change where file events would not: behind links, and on any mount.
	 */
	private void look() {
		Watched read = this.reloads.watched();
		Watched now = read.again();
		if (now.equals(read) || now.equals(this.tried)) {
			this.changing = null;
		}
		else if (!now.equals(this.changing)) {
			this.changing = now;
			this.changedAt = System.nanoTime();
		}
		else if (System.nanoTime() - this.changedAt >= settings().watch().debounce().toNanos()) {
			this.tried = now;
			this.reloads.reload(false);
		}
	}

	@Override
	public synchronized void close() {
		this.closed = true;
		this.signals.values().forEach(Subscription::close);
		this.signals.clear();
		if (this.thread != null) {
			this.thread.shutdownNow();
		}
	}

}
