package dev.layeredconfig.internal.reload;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Collectors;

import dev.layeredconfig.Subscription;
import dev.layeredconfig.internal.live.CurrentGeneration;
import dev.layeredconfig.internal.load.FileStamp;
import dev.layeredconfig.internal.pipeline.Generation;
import dev.layeredconfig.internal.settings.Settings;
import dev.layeredconfig.internal.stack.Layer;
import dev.layeredconfig.internal.stack.Source;
import dev.layeredconfig.internal.stack.SourceInfo.Role;
import dev.layeredconfig.spi.Location;
import org.jspecify.annotations.Nullable;

/** Reloads when a file changes, when a layer signals, and at intervals. */
public final class Triggers implements AutoCloseable {

	/** After failures, polling slows down to at most one in this many intervals. */
	private static final int SLOWEST = 16;

	/** A file that was empty for a whole debounce must rest this many times as long. */
	private static final int LONGER_REST = 10;

	private static final Duration LEAST_LONGER_REST = Duration.ofSeconds(2);

	private final CurrentGeneration current;

	private final ReloadThread thread;

	private final Reloads reloads;

	private final Map<Location, Subscription> signals = new HashMap<>();

	private final AtomicBoolean signalled = new AtomicBoolean();

	private boolean watching;

	private boolean polling;

	private boolean closed;

	private @Nullable Map<Path, FileStamp> changing;

	private @Nullable Map<Path, FileStamp> tried;

	private long changedAt;

	/** Whether the change in progress has left a file empty for a while. */
	private boolean slowWriter;

	public Triggers(CurrentGeneration current, Reloads reloads, ReloadThread thread) {
		this.current = current;
		this.thread = thread;
		this.reloads = reloads;
	}

	/** Starts what the current settings and layers ask for, and ends what they do not. */
	public synchronized void adjust() {
		Generation generation = this.current.get();
		Set<Location> wanted = generation.stack()
			.sources()
			.stream()
			.filter((source) -> !this.closed && source.role() != Role.DEFAULTS)
			.map(Source::layer)
			.filter((layer) -> layer != null && layer.status() != Layer.Status.SKIPPED)
			.map((layer) -> Objects.requireNonNull(layer).location())
			.collect(Collectors.toSet());
		for (Location location : List.copyOf(this.signals.keySet())) {
			if (!wanted.contains(location)) {
				Objects.requireNonNull(this.signals.remove(location)).close();
			}
		}
		wanted.forEach((location) -> this.signals.computeIfAbsent(location,
				(key) -> generation.inputs().load().onChange(key, this::signal)));
		if (!this.watching && settings().watch().enabled()) {
			this.watching = true;
			this.thread.schedule(this::startWatching, Duration.ZERO);
		}
		if (!this.polling) {
			schedulePoll(1);
		}
	}

	private Settings settings() {
		return this.current.get().settings();
	}

	private void signal() {
		if (this.signalled.compareAndSet(false, true)) {
			this.thread.schedule(() -> {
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
			this.thread.schedule(() -> poll(stretch), Duration.ofNanos((long) (interval.toNanos() * jitter * stretch)));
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
			if (this.reloads.applicationFilesChanged()) {
				this.reloads.reload(false);
			}
		}
		finally {
			watch();
		}
	}

	private void watch() {
		try {
			if (settings().watch().enabled()) {
				look();
			}
		}
		finally {
			this.thread.schedule(this::watch, settings().watch().interval());
		}
	}

	/** Reloads once the files differ from what was read, and have stopped changing. */
	private void look() {
		Map<Path, FileStamp> read = this.reloads.watched();
		Map<Path, FileStamp> now = FileStamp.again(read);
		if (now.equals(read) || now.equals(this.tried)) {
			this.changing = null;
			this.slowWriter = false;
		}
		else if (!now.equals(this.changing)) {
			this.changing = now;
			this.changedAt = System.nanoTime();
		}
		else if (System.nanoTime() - this.changedAt >= rest().toNanos() && !noticesSlowWriter(read, now)) {
			this.tried = now;
			this.slowWriter = false;
			this.reloads.reload(false);
		}
	}

	private Duration rest() {
		Duration debounce = settings().watch().debounce();
		return this.slowWriter ? Collections.max(List.of(debounce.multipliedBy(LONGER_REST), LEAST_LONGER_REST))
				: debounce;
	}

	/**
	 * With {@code command > file}, the file is empty until the command has its result.
	 */
	private boolean noticesSlowWriter(Map<Path, FileStamp> read, Map<Path, FileStamp> now) {
		Path emptied = this.slowWriter ? null : FileStamp.emptied(read, now);
		if (emptied == null) {
			return false;
		}
		this.slowWriter = true;
		this.reloads.log()
			.warn(emptied + " is now empty, and may still be being written; "
					+ "it is read once it has not changed for " + rest().toMillis() + " ms");
		return true;
	}

	@Override
	public synchronized void close() {
		this.closed = true;
		this.signals.values().forEach(Subscription::close);
		this.signals.clear();

	}

}
