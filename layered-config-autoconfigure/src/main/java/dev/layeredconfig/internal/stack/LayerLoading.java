package dev.layeredconfig.internal.stack;

import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;

import dev.layeredconfig.Problem;
import dev.layeredconfig.internal.reference.Failures;
import dev.layeredconfig.spi.Entry;
import dev.layeredconfig.spi.LayerProvider;
import dev.layeredconfig.spi.SourceException;
import org.jspecify.annotations.Nullable;

/**
 * Loads one layer, once, when it is first wanted.
 */
final class LayerLoading {

	private final Load load;

	private final LayerSpec written;

	private final int index;

	private final @Nullable LayerProvider provider;

	private final @Nullable SourceException unknown;

	private @Nullable Future<Layer> future;

	private volatile String name;

	LayerLoading(Load load, LayerSpec written, int index) {
		this.load = load;
		this.written = written;
		this.index = index;
		this.name = written.location().toString();
		LayerProvider found = null;
		SourceException failure = null;
		try {
			found = load.references().provider(written.scheme());
		}
		catch (SourceException ex) {
			failure = ex;
		}
		this.provider = found;
		this.unknown = failure;
	}

	boolean remote() {
		return this.provider != null && this.provider.remote();
	}

	/** Tells whether loading takes no key and no service, and so no thread. */
	boolean quick() {
		return Set.of("env", "dotenv", "file", "dir").contains(this.written.scheme())
				&& !this.written.anyText((text) -> text.contains("@") && text.contains("${"));
	}

	void start() {
		future();
	}

	private Future<Layer> future() {
		FutureTask<Layer> here = null;
		Future<Layer> result;
		synchronized (this) {
			if (this.future == null && quick()) {
				here = new FutureTask<>(this::load);
				this.future = here;
			}
			else if (this.future == null) {
				this.future = this.load.deadline().start(this::load);
			}
			result = this.future;
		}
		if (here != null) {
			here.run();
		}
		return result;
	}

	Layer await() {
		try {
			return this.load.deadline().await(future(), () -> this.name, remote(), Duration.ofMillis(100));
		}
		catch (SourceException ex) {
			Layer failed = failed(this.written, List.of(), ex, this.load.settings().timeout().toMillis());
			synchronized (this) {
				this.future = CompletableFuture.completedFuture(failed);
			}
			return failed;
		}
	}

	private Layer load() {
		if (this.load.settings().skip().contains(this.written.scheme())) {
			return layer(this.written, Layer.Status.SKIPPED, List.of(), 0);
		}
		LayerProvider source = this.provider;
		if (source == null) {
			return failed(this.written, List.of(), Objects.requireNonNull(this.unknown), 0);
		}
		long start = System.nanoTime();
		Access access = this.load.access("layer " + (this.index + 1), this.index);
		LayerSpec spec = this.written;
		try {
			spec = resolve(access);
			if (spec == null) {
				return layer(this.written, Layer.Status.OFFLINE, List.of(), 0);
			}
			spec.checkOptions(source.options());
			if (access.offline() && source.remote()) {
				return layer(spec, Layer.Status.OFFLINE, List.of(), 0);
			}
			List<Entry> entries = source.load(spec.location(),
					access.serving(source.remote() ? spec.scheme() + "@" : this.name));
			access.limits().checkKeys(entries.size());
			boolean locked = access.offline() && spec.scheme().equals("sops");
			return layer(spec, locked ? Layer.Status.OFFLINE : Layer.Status.LOADED, entries, since(start));
		}
		catch (RuntimeException | LinkageError ex) {
			SourceException failure = Failures.of(ex);
			LayerSpec tried = Objects.requireNonNullElse(spec, this.written);
			if (failure.kind() == Problem.Kind.NOT_FOUND && (tried.optional() || tried.is("optional", true))) {
				return layer(tried, Layer.Status.NOT_FOUND, List.of(), since(start));
			}
			return failed(tried, clearNames(source, tried), failure, since(start));
		}
	}

	/** Gives null if the location needs a value that an offline check does not read. */
	private @Nullable LayerSpec resolve(Access access) {
		boolean[] secret = { false };
		boolean[] unread = { false };
		LayerSpec spec = this.written.map((text) -> {
			if (!text.contains("${")) {
				return text;
			}
			Access.Outcome outcome = access.resolve(text);
			secret[0] |= outcome.stack().isSecret(outcome.resolved());
			unread[0] |= access.offline() && outcome.problems().isEmpty() && outcome.resolved().unavailable();
			return unread[0] ? text : access.text(outcome);
		});
		if (!secret[0]) {
			this.name = spec.location().toString();
		}
		return unread[0] ? null : spec;
	}

	/**
	 * A SOPS file that does not open still shows its keys, which are then not missing.
	 */
	private List<Entry> clearNames(LayerProvider source, LayerSpec spec) {
		try {
			return spec.scheme().equals("sops") ? source
				.load(spec.location(), new Access(this.load, this.name, this.index, true))
				.stream()
				.map((entry) -> entry.isVariable() ? Entry.of(entry.key(), "").asVariable() : Entry.of(entry.key(), ""))
				.toList() : List.of();
		}
		catch (RuntimeException ex) {
			return List.of();
		}
	}

	private static long since(long start) {
		return TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - start);
	}

	private Layer layer(LayerSpec spec, Layer.Status status, List<Entry> entries, long millis) {
		return new Layer(this.name, spec, status, remote(), entries, millis, null);
	}

	private Layer failed(LayerSpec spec, List<Entry> names, SourceException failure, long millis) {
		String message = this.name.equals(spec.location().toString()) ? failure.getMessage()
				: failure.getMessage().replace(spec.location().target(), this.written.location().target());
		if (failure.kind() == Problem.Kind.NOT_FOUND) {
			message += ". If it may be absent, write optional:" + this.name;
		}
		return new Layer(this.name, spec, Layer.Status.FAILED, remote(), names, millis,
				new Problem(failure.kind(), this.name, spec.origin(), message));
	}

}
