package dev.layeredconfig.internal.live;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;

import dev.layeredconfig.Subscription;
import dev.layeredconfig.internal.check.BoundRecord;
import dev.layeredconfig.internal.load.Notices;
import dev.layeredconfig.internal.pipeline.Candidate;
import dev.layeredconfig.internal.pipeline.Generation;
import dev.layeredconfig.internal.pipeline.Inputs;
import dev.layeredconfig.internal.pipeline.Overrides;
import dev.layeredconfig.internal.pipeline.Pipeline;
import dev.layeredconfig.internal.schema.Schema;
import org.jspecify.annotations.Nullable;

/**
 * Holds the generation in effect, and is the only place where it is replaced. The
 * pipeline runs outside the lock, because it calls the application's code; if another
 * change has been committed meanwhile, it runs again.
 */
public final class CurrentGeneration {

	private final BaseSources base;

	private final Notices notices;

	private final ThreadScopes scopes = new ThreadScopes(this::beginScopes, this::shortcutOf);

	private final ChangeListeners listeners = new ChangeListeners();

	/** Each is told the generation that all threads see, or null while there is none. */
	private final List<Consumer<@Nullable Generation>> readers = new ArrayList<>();

	private volatile @Nullable Generation generation;

	/** That of the generation in effect alone, so that no replaced secret is kept. */
	private volatile @Nullable Shortcut shortcut;

	private volatile List<String> warnings = List.of();

	private long revision;

	public CurrentGeneration(BaseSources base, Notices notices) {
		this.base = base;
		this.notices = notices;
	}

	/** Returns the generation, or null if the pipeline has not been needed yet. */
	public @Nullable Generation peek() {
		return this.generation;
	}

	public Generation get() {
		return Objects.requireNonNull(this.generation);
	}

	/** Returns the generation under this thread's scopes. */
	public Generation forThread() {
		return this.scopes.apply(get());
	}

	/** Returns what the {@code Environment} answers on this thread alone, if anything. */
	public @Nullable Object property(String name) {
		return this.scopes.property(name, this.generation);
	}

	/**
	 * Counts the changes so far. A generation that is read after this call is at least as
	 * new.
	 */
	public synchronized long revision() {
		return this.revision;
	}

	/** Returns the warnings that came with the generation. */
	public List<String> warnings() {
		return this.warnings;
	}

	public ThreadScopes scopes() {
		return this.scopes;
	}

	public ChangeListeners listeners() {
		return this.listeners;
	}

	synchronized void register(Consumer<@Nullable Generation> reader) {
		this.readers.add(reader);
		shareWith(reader);
	}

	private void shareWith(Consumer<@Nullable Generation> reader) {
		reader.accept(this.scopes.haveBeenUsed() ? null : this.generation);
	}

	private synchronized void beginScopes() {
		this.readers.forEach((reader) -> reader.accept(null));
		this.scopes.markUsed();
	}

	/**
	 * Returns the shortcut of a generation that is under no scope; null while the
	 * pipeline is binding on this thread, since finding it binds every record.
	 */
	@Nullable Shortcut shortcutOf(Generation unscoped) {
		if (this.scopes.isChecking()) {
			return null;
		}
		Shortcut known = this.shortcut;
		if (known != null && known.isFor(unscoped)) {
			return known;
		}
		Shortcut found = new Shortcut(unscoped, this.scopes::expose);
		synchronized (this) {
			if (this.generation == unscoped) {
				this.shortcut = found;
			}
		}
		return found;
	}

	/** Runs the pipeline, and commits nothing. */
	public Candidate preview(Inputs inputs, @Nullable Generation previous) {
		return Pipeline.run(inputs, previous, this.scopes::expose);
	}

	/**
	 * Binds into an object of the caller's, from the generation under this thread's
	 * scopes.
	 */
	public BoundRecord bindInto(Schema type, Object instance) {
		Generation from = forThread();
		try (Subscription visible = this.scopes.expose(from.stack()::lookUp)) {
			return from.inputs()
				.targets()
				.checker()
				.bind(type, type.existing(instance), from.inputs().forBinding(from.stack(), from.held()));
		}
	}

	/**
	 * Runs the pipeline, and commits the result unless it has problems. Call
	 * {@link #announce} afterwards, with no lock held.
	 * @param change returns the inputs, given the generation to replace
	 */
	public Candidate update(Function<@Nullable Generation, Inputs> change) {
		try (Subscription hidden = this.scopes.suspend()) {
			while (true) {
				Generation before = this.generation;
				Candidate result = commit(preview(change.apply(before), before));
				if (result != null) {
					return result;
				}
			}
		}
	}

	/**
	 * Carries out all effects of a candidate, or none. Returns null if it is out of date.
	 */
	private @Nullable Candidate commit(Candidate candidate) {
		Generation next = candidate.generation();
		Inputs inputs = next.inputs();
		boolean provisional = inputs.stage().isProvisional();
		if (!provisional && !candidate.problems().isEmpty()) {
			return candidate;
		}
		if (!provisional && candidate.triedFileCopies()) {
			// The records hold the copies' paths, so they are made again once the files
			// are in place.
			inputs.load().files().replaceAllBut(next.held().files());
			return commit(preview(inputs, candidate.previous()));
		}
		synchronized (this) {
			Generation before = this.generation;
			if (before != candidate.previous()) {
				return null;
			}
			Overrides overrides = inputs.runtimeOverrides();
			boolean overridden = before != null && inputs.stage().isRunning()
					&& overrides != before.inputs().runtimeOverrides();
			if (overridden && overrides.kind() == Overrides.Kind.STORED) {
				Objects.requireNonNull(OverridesFile.of(next.settings())).write(overrides);
			}
			if (!provisional) {
				inputs.load().files().keep();
			}
			inputs.load().leases().accept();
			if (overridden || !candidate.changedKeys().isEmpty()
					|| (before != null && !next.needsRestart().equals(before.needsRestart()))) {
				this.revision++;
			}
			this.base.publish((before != null) ? before.stack() : null, next.stack(),
					before != null && before.inputs().load() != inputs.load() && !inputs.load().onlyReplacesLeases());
			this.warnings = candidate.warnings();
			// In this order, a thread that has seen one new record finds no old one.
			this.readers.forEach((reader) -> reader.accept(null));
			this.generation = next;
			this.readers.forEach(this::shareWith);
			this.shortcut = null;
			if (before != null) {
				this.listeners.enqueue(new ChangeListeners.Change(before, next, candidate.changedKeys()));
			}
		}
		candidate.warnings().forEach(this.notices::warnOnce);
		return candidate;
	}

	/** Tells the listeners of every change so far, outside this thread's scopes. */
	public void announce() {
		try (Subscription hidden = this.scopes.suspend()) {
			this.listeners.deliver();
		}
	}

}
