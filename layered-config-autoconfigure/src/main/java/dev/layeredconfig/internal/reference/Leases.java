package dev.layeredconfig.internal.reference;

import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Stream;

import dev.layeredconfig.spi.Lease;
import dev.layeredconfig.spi.SecretName;
import dev.layeredconfig.spi.SecretResult;
import org.apache.commons.logging.Log;
import org.jspecify.annotations.Nullable;

import org.springframework.util.function.SingletonSupplier;

/**
 * The leases of one application. A lease is in use while the accepted load of the
 * application, or of a view, has it. Later loads get its value without asking the store.
 */
public final class Leases implements AutoCloseable {

	private static final Duration TIME_TO_REVOKE = Duration.ofSeconds(10);

	private final ThreadFactory timerThreads;

	private final ExecutorService threads;

	private final Log log;

	private final Map<Object, OfLoad> accepted = new HashMap<>();

	private final Set<HeldLease> unrevoked = ConcurrentHashMap.newKeySet();

	private volatile HeldLease.@Nullable User user;

	private @Nullable ScheduledExecutorService timer;

	private boolean closed;

	/**
	 * Makes an empty set of leases, which starts no thread until it has one.
	 * @param threads runs the calls to the stores, so that one which hangs delays no
	 * other
	 */
	public Leases(ThreadFactory timerThreads, ExecutorService threads, Log log) {
		this.timerThreads = timerThreads;
		this.threads = threads;
		this.log = log;
	}

	/** Names the application, once it runs. Until then leases are only renewed. */
	public void serve(HeldLease.User application) {
		this.user = application;
	}

	/**
	 * Begins the leases of a load.
	 * @param owner tells the application's loads from a view's
	 * @param settings the settings that the load follows; others may lead to another
	 * store
	 */
	public OfLoad ofLoad(Object owner, Supplier<Object> settings) {
		return new OfLoad(owner, SingletonSupplier.of(settings));
	}

	public synchronized List<HeldLease> inUse() {
		return this.accepted.values().stream().flatMap((load) -> load.used.values().stream()).distinct().toList();
	}

	private synchronized void schedule(Runnable task, Duration delay) {
		if (this.closed) {
			return;
		}
		if (this.timer == null) {
			this.timer = Executors.newSingleThreadScheduledExecutor(this.timerThreads);
		}
		this.timer.schedule(() -> this.threads.execute(task), delay.toNanos(), TimeUnit.NANOSECONDS);
	}

	/** Revokes every lease, all at once. */
	@Override
	public void close() {
		synchronized (this) {
			boolean again = this.closed;
			this.closed = true;
			this.accepted.clear();
			if (this.timer == null || again) {
				return;
			}
			this.timer.shutdownNow();
		}
		try {
			this.threads.invokeAll(
					this.unrevoked.stream().map((lease) -> Executors.callable(lease::revokeOnce)).toList(),
					TIME_TO_REVOKE.toSeconds(), TimeUnit.SECONDS);
		}
		catch (InterruptedException ex) {
			Thread.currentThread().interrupt();
		}
		this.unrevoked.forEach((lease) -> this.log
			.warn("A lease of " + lease.scheme() + " could not be revoked, and is left to expire"));
	}

	/** The leases that one load has taken or reused. */
	public final class OfLoad {

		private final Object owner;

		private final SingletonSupplier<Object> settings;

		private final Map<List<Object>, HeldLease> used = new LinkedHashMap<>();

		/** The leases whose fetch has not returned yet. */
		private final Map<List<Object>, HeldLease> issued = new HashMap<>();

		private boolean discarded;

		private OfLoad(Object owner, SingletonSupplier<Object> settings) {
			this.owner = owner;
			this.settings = settings;
		}

		private List<Object> idOf(String scheme, SecretName name) {
			return List.of(scheme, name, this.settings.obtain());
		}

		/**
		 * Returns the value of a lease that is in use, if another load may have it too.
		 */
		SecretResult.@Nullable Found reuse(String scheme, SecretName name) {
			synchronized (Leases.this) {
				for (OfLoad load : Leases.this.accepted.values()) {
					HeldLease lease = load.used.isEmpty() ? null : load.used.get(idOf(scheme, name));
					if (lease != null && lease.isReusable()) {
						this.used.put(idOf(scheme, name), lease);
						return lease.value();
					}
				}
				return null;
			}
		}

		/** Takes a lease that a store has just issued. */
		public void take(String scheme, SecretName name, Lease lease) {
			HeldLease held = new HeldLease(scheme, name, lease, new HeldLease.Keeper(Leases.this::schedule,
					() -> Leases.this.user, Leases.this.unrevoked::remove, Leases.this.log));
			Leases.this.unrevoked.add(held);
			synchronized (Leases.this) {
				if (!Leases.this.closed) {
					held.start();
					Stream.ofNullable(this.issued.put(idOf(scheme, name), held)).forEach(HeldLease::abandon);
					return;
				}
			}
			held.revokeOnce();
		}

		/** Takes the result of a fetch, which may have a lease. */
		void fetched(String scheme, SecretName name, SecretResult result) {
			synchronized (Leases.this) {
				HeldLease lease = this.issued.isEmpty() ? null : this.issued.remove(idOf(scheme, name));
				if (lease != null && result instanceof SecretResult.Found found && (!this.discarded || isAccepted())) {
					lease.setValue(found);
					this.used.put(idOf(scheme, name), lease);
					if (isAccepted()) {
						lease.use();
					}
				}
				else if (lease != null) {
					lease.abandon();
				}
			}
		}

		private boolean isAccepted() {
			return Leases.this.accepted.get(this.owner) == this;
		}

		/** Returns the leases that must be replaced. */
		public List<HeldLease> due() {
			synchronized (Leases.this) {
				return this.used.values().stream().filter(HeldLease::isDue).toList();
			}
		}

		/** Takes over another load's leases, except for some. */
		public void inherit(OfLoad earlier, List<HeldLease> except) {
			synchronized (Leases.this) {
				this.used.putAll(earlier.used);
				this.used.values().removeAll(except);
			}
		}

		/** Puts this load's leases in place of those of the load before it. */
		public void accept() {
			synchronized (Leases.this) {
				OfLoad before = Leases.this.closed ? null : Leases.this.accepted.put(this.owner, this);
				this.used.values().forEach(HeldLease::use);
				if (before != null && !before.used.isEmpty()) {
					List<HeldLease> inUse = inUse();
					before.used.values().stream().filter((lease) -> !inUse.contains(lease)).forEach(HeldLease::retire);
				}
			}
		}

		/** Revokes the leases that no accepted load has had. */
		public void discard() {
			synchronized (Leases.this) {
				this.discarded = true;
				this.used.values().forEach(HeldLease::abandon);
				this.issued.values().forEach(HeldLease::abandon);
			}
		}

	}

}
