package dev.layeredconfig.internal.load;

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
import dev.layeredconfig.internal.settings.LayerSpec;
import dev.layeredconfig.internal.stack.Layer;
import dev.layeredconfig.spi.Entry;
import dev.layeredconfig.spi.LayerProvider;
import dev.layeredconfig.spi.SourceException;
import org.jspecify.annotations.Nullable;

/**
 * Loads one layer, once, when it is first wanted.
 */
final class LayerLoader {

	private final LayerLoadContext context;

	private final LoadSession session;

	private final LayerSpec written;

	private final @Nullable LayerProvider provider;

	private final @Nullable SourceException unknown;

	private @Nullable Future<Layer> future;

	private volatile String name;

	LayerLoader(LayerSpec written, LayerLoadContext context) {
		this.context = context;
		this.session = context.session();
		this.written = written;
		this.name = written.location().toString();
		LayerProvider found = null;
		SourceException failure = null;
		try {
			found = this.session.references.provider(written.scheme());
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

	boolean isDotenv() {
		return this.written.scheme().equals("dotenv");
	}

	/**
	 * Tells whether loading needs no key and no service, so that it runs on the calling
	 * thread.
	 */
	boolean isPlain() {
		return Set.of("env", "dotenv", "file", "dir").contains(this.written.scheme())
				&& !this.written.anyText((text) -> text.contains("@") && text.contains("${"));
	}

	/** Takes a layer that an earlier load has read, in place of reading it. */
	synchronized void reuse(Layer layer) {
		this.future = CompletableFuture.completedFuture(layer);
	}

	void start() {
		future();
	}

	private Future<Layer> future() {
		FutureTask<Layer> here = null;
		Future<Layer> result;
		synchronized (this) {
			if (this.future == null && isPlain()) {
				here = new FutureTask<>(this::load);
				this.future = here;
			}
			else if (this.future == null) {
				this.future = this.session.deadline.start(this::load);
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
			return this.session.deadline.await(future(), () -> this.name, remote(), Duration.ofMillis(100));
		}
		catch (SourceException ex) {
			Layer failed = failed(this.written, List.of(), ex, this.session.settings.timeout().toMillis());
			synchronized (this) {
				this.future = CompletableFuture.completedFuture(failed);
			}
			return failed;
		}
	}

	private Layer load() {
		if (this.session.settings.skip().contains(this.written.scheme())) {
			return layer(this.written, Layer.Status.SKIPPED, List.of(), 0);
		}
		LayerProvider source = this.provider;
		if (source == null) {
			return failed(this.written, List.of(), Objects.requireNonNull(this.unknown), 0);
		}
		long start = System.nanoTime();
		LayerSpec spec = this.written;
		try {
			spec = resolve();
			if (spec == null) {
				return layer(this.written, Layer.Status.OFFLINE, List.of(), 0);
			}
			spec.checkOptions(source.options());
			if (this.context.offline() && source.remote()) {
				return layer(spec, Layer.Status.OFFLINE, List.of(), 0);
			}
			List<Entry> entries = source.load(spec.location(),
					this.context.serving(source.remote() ? spec.scheme() + "@" : this.name));
			this.context.limits().checkKeys(entries.size());
			boolean locked = this.context.offline() && spec.scheme().equals("sops");
			return layer(spec, locked ? Layer.Status.OFFLINE : Layer.Status.LOADED, entries, since(start));
		}
		catch (Exception | LinkageError ex) {
			SourceException failure = Failures.of(ex);
			LayerSpec tried = Objects.requireNonNullElse(spec, this.written);
			if (failure.kind() == Problem.Kind.NOT_FOUND && tried.isOptional()) {
				return layer(tried, Layer.Status.NOT_FOUND, List.of(), since(start));
			}
			return failed(tried, clearNames(source, tried), failure, since(start));
		}
	}

	/** Gives null if the location needs a value that an offline check does not read. */
	private @Nullable LayerSpec resolve() {
		boolean[] secret = { false };
		boolean[] unread = { false };
		LayerSpec spec = this.written.map((text) -> {
			if (!text.contains("${")) {
				return text;
			}
			LayerLoadContext.ResolvedSetting outcome = this.context.resolve(text);
			secret[0] |= outcome.resolved().secret();
			unread[0] |= this.context.offline() && outcome.problems().isEmpty() && outcome.resolved().unavailable();
			return unread[0] ? text : outcome.text();
		});
		if (!secret[0]) {
			this.name = spec.location().toString();
		}
		return unread[0] ? null : spec;
	}

	/**
	 * Returns the keys of a SOPS file that does not open, so that they are not reported
	 * as missing.
	 */
	private List<Entry> clearNames(LayerProvider source, LayerSpec spec) {
		try {
			return spec.scheme().equals("sops") ? source
				.load(spec.location(), new LayerLoadContext(this.session, this.name, this.context.earlier(), true))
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
		return new Layer(this.name, spec.location(), status, remote(), entries, millis, null);
	}

	private Layer failed(LayerSpec spec, List<Entry> names, SourceException failure, long millis) {
		String message = this.name.equals(spec.location().toString()) ? failure.getMessage()
				: failure.getMessage().replace(spec.location().target(), this.written.location().target());
		if (failure.kind() == Problem.Kind.NOT_FOUND) {
			message += ". If it may be absent, write optional:" + this.name;
		}
		return new Layer(this.name, spec.location(), Layer.Status.FAILED, remote(), names, millis,
				new Problem(failure.kind(), this.name, spec.origin(), message));
	}

}
