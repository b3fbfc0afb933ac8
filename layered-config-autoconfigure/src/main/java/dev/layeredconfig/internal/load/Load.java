package dev.layeredconfig.internal.load;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

import dev.layeredconfig.InvalidConfigException;
import dev.layeredconfig.Problem;
import dev.layeredconfig.Subscription;
import dev.layeredconfig.internal.key.KeyTree;
import dev.layeredconfig.internal.key.VariableNames;
import dev.layeredconfig.internal.reference.HeldLease;
import dev.layeredconfig.internal.reference.Leases;
import dev.layeredconfig.internal.reference.SecretFiles;
import dev.layeredconfig.internal.schema.PropertiesTypes;
import dev.layeredconfig.internal.schema.SecretKeys;
import dev.layeredconfig.internal.secrecy.Credentials;
import dev.layeredconfig.internal.settings.LayerSpec;
import dev.layeredconfig.internal.settings.Settings;
import dev.layeredconfig.internal.settings.SettingsReader;
import dev.layeredconfig.internal.stack.Layer;
import dev.layeredconfig.internal.stack.Redaction;
import dev.layeredconfig.internal.stack.Source;
import dev.layeredconfig.internal.stack.Stack;
import dev.layeredconfig.internal.stack.Value;
import dev.layeredconfig.spi.Location;
import dev.layeredconfig.spi.SourceException;
import org.jspecify.annotations.Nullable;

import org.springframework.core.env.PropertySource;

/**
 * One reading of the layers and references. It loads each layer and fetches each
 * reference at most once, and can assemble several stacks from the results.
 */
public final class Load {

	private final LoadSession session;

	private final List<Source> base;

	private final List<String> profiles;

	private final @Nullable List<LayerSpec> top;

	private final boolean onlyReplacesLeases;

	private final List<LayerLoader> layers = new ArrayList<>();

	private final Map<Layer, Source> mapped = Collections.synchronizedMap(new IdentityHashMap<>());

	private Load(LoadServices services, List<Source> base, List<String> profiles, @Nullable List<LayerSpec> top,
			boolean onlyReplacesLeases) {
		this.session = new LoadSession(services, base, top);
		this.base = base;
		this.profiles = profiles;
		this.top = top;
		this.onlyReplacesLeases = onlyReplacesLeases;
		for (LayerSpec written : (top != null) ? top : this.session.declared.layers()) {
			written.expand(profiles)
				.forEach(
						(spec) -> this.layers.add(new LayerLoader(spec, context("layer " + (this.layers.size() + 1)))));
		}
	}

	/** Prepares to load the layers that the settings among some sources list. */
	public static Load ofSettings(LoadServices services, List<Source> base, List<String> profiles) {
		return new Load(services, base, profiles, null, false);
	}

	/** Prepares to load given layers, which go on top of some sources. */
	public static Load onTop(LoadServices services, List<Source> base, List<String> profiles, List<String> locations) {
		List<LayerSpec> specs = new ArrayList<>();
		for (String location : locations) {
			try {
				specs.add(LayerSpec.parse(location, Map.of(), null));
			}
			catch (SourceException ex) {
				throw new InvalidConfigException(List.of(new Problem(ex.kind(), location, null, ex.getMessage())));
			}
		}
		return new Load(services, base, profiles, specs, false);
	}

	/**
	 * Returns a load that has all that this one has read, but fetches anew the secrets
	 * whose leases are due; null if none is.
	 */
	public @Nullable Load withNewLeases() {
		List<HeldLease> due = this.session.leases.due();
		if (due.isEmpty()) {
			return null;
		}
		Load next = new Load(this.session.services, this.base, this.profiles, this.top, true);
		next.session.inherit(this.session, due);
		for (int i = 0; i < this.layers.size(); i++) {
			Layer layer = this.layers.get(i).await();
			if (layer.entries()
				.stream()
				.noneMatch((entry) -> due.stream()
					.anyMatch((lease) -> lease.isOriginOf(String.valueOf(entry.origin()))))) {
				next.layers.get(i).reuse(layer);
			}
		}
		return next;
	}

	/**
	 * Tells whether this load comes from {@link #withNewLeases}, and has read no file.
	 */
	public boolean onlyReplacesLeases() {
		return this.onlyReplacesLeases;
	}

	public Leases.OfLoad leases() {
		return this.session.leases;
	}

	/**
	 * Makes a context whose settings may take values from the layers that are listed so
	 * far.
	 */
	LayerLoadContext context(String user) {
		List<LayerLoader> earlier = List.copyOf(this.layers);
		return new LayerLoadContext(this.session, user, new LayerLoadContext.EarlierLayers(earlier.size(),
				(int) earlier.stream().filter(LayerLoader::remote).count(), (remote) -> preview(earlier, remote),
				() -> earlier.stream().filter(LayerLoader::isDotenv).map(LayerLoader::await).toList()),
				this.session.services.offline());
	}

	public void maskInLogs(Stack stack) {
		LoadServices services = this.session.services;
		services.masking().see(() -> new Redaction(stack).texts(), settings().maskLogs(), services.notices()::warnOnce);
	}

	public Settings settings() {
		return this.session.settings;
	}

	/** Tells whether the application has any setting of ours. */
	public boolean configured() {
		return this.session.configured;
	}

	public boolean offline() {
		return this.session.services.offline();
	}

	public ClassLoader classLoader() {
		return this.session.services.classLoader();
	}

	/** Tells whether some sources still hold the settings that this load follows. */
	public boolean hasSettingsOf(List<Source> sources) {
		return this.session.settingsReader.written().equals(new SettingsReader(sources).written());
	}

	/**
	 * Returns a stack with the layers that are plain files and variables. It fetches
	 * nothing.
	 */
	public Stack previewPlainLayers() {
		return preview(this.layers.stream().filter(LayerLoader::isPlain).toList());
	}

	/** Starts every layer, and returns a stack with the local ones. */
	public Stack previewLocalLayers() {
		startAll();
		return preview(this.layers, 0);
	}

	private Stack preview(List<LayerLoader> earlier, int remoteCount) {
		List<LayerLoader> remote = earlier.stream().filter(LayerLoader::remote).limit(remoteCount).toList();
		return (Stack) this.session.once(List.of(earlier.size(), remoteCount), "earlier layers",
				() -> preview(earlier.stream().filter((layer) -> !layer.remote() || remote.contains(layer)).toList()));
	}

	private Stack preview(List<LayerLoader> wanted) {
		return stack(new StackAssembly(this.session, this.mapped, new KeyTree(), null, new ArrayList<>())
			.rank(this.base, wanted.stream().map(LayerLoader::await).toList(), this.top != null), SecretKeys.NONE);
	}

	private void startAll() {
		this.layers.stream().filter((layer) -> !layer.isPlain()).forEach(LayerLoader::start);
	}

	private List<Layer> awaitAll() {
		startAll();
		return this.layers.stream().map(LayerLoader::await).toList();
	}

	/**
	 * Returns each layer as a property source. Its problems come up when the whole stack
	 * is assembled.
	 */
	public List<PropertySource<?>> asImports(String namePrefix) {
		return awaitAll().stream()
			.<PropertySource<?>>map((layer) -> new LayerMapping(layer, this.session,
					new VariableNames(new KeyTree(), new KeyTree()), new ArrayList<>())
				.map(namePrefix + layer.name()))
			.toList();
	}

	/**
	 * Ranks the layers among some sources, and resolves the references that the winning
	 * values reach.
	 * @param previous a stack whose unchanged layers are reused, which spares Boot
	 * indexing them again
	 * @param useCopies whether {@code to-file} steps yield the waiting copies of changed
	 * files
	 */
	public synchronized LoadedStack assemble(List<Source> sources, PropertiesTypes types, @Nullable Stack previous,
			boolean useCopies) {
		LoadedStack loaded = resolve(sources, types.keys(), types.secretKeys(), previous, useCopies);
		this.session.deadline.cancel();
		return loaded;
	}

	/**
	 * Returns a stack with all layers and references, before any type is known. A later
	 * assembly reports its problems.
	 */
	public synchronized Stack previewAll() {
		return resolve(this.base, new KeyTree(), SecretKeys.NONE, null, false).stack();
	}

	/** Gives a later assembly, which may reach new references, time of its own. */
	public void restartClock() {
		this.session.deadline.restart();
	}

	private LoadedStack resolve(List<Source> sources, KeyTree recordKeys, SecretKeys secretKeys,
			@Nullable Stack previous, boolean useCopies) {
		List<Layer> loaded = awaitAll();
		StackAssembly assembly = new StackAssembly(this.session, this.mapped, recordKeys, previous, new ArrayList<>());
		List<Source> ranked = assembly.rank(sources, loaded, this.top != null);
		ReferenceResolution resolution = context("configuration").resolution(stack(ranked, secretKeys), useCopies);
		Stack stack = resolution.resolve(Load::winningTemplates);
		return new LoadedStack(stack, Stream
			.of(this.session.declared.problems(), assembly.problems(), UntrustedKeys.in(ranked), resolution.problems())
			.flatMap(List::stream)
			.toList());
	}

	private static List<Value> winningTemplates(Stack stack) {
		return stack.effectiveTemplates()
			.stream()
			.filter((value) -> !stack.isTakenByALayer(value.source(), value.name()))
			.toList();
	}

	private Stack stack(List<Source> ranked, SecretKeys secretKeys) {
		return new Stack(ranked, configured() ? secretKeys.and(Credentials.STORE_VARIABLES) : secretKeys,
				this.session.limits(), this.session.services.randomValues());
	}

	/** Returns the files of this load's {@code to-file} steps. */
	public SecretFiles.Staging files() {
		return this.session.files;
	}

	/** Returns the files that were read, each as it was then. */
	public Map<Path, FileStamp> watched() {
		return Map.copyOf(this.session.watched);
	}

	/** Asks a layer's provider to signal its changes. */
	public Subscription onChange(Location location, Runnable changed) {
		return this.session.references.provider(location.scheme()).watch(location, changed);
	}

	/** Stops what still runs, and undoes the files and leases that were not kept. */
	public void discard() {
		this.session.deadline.cancel();
		this.session.files.discard();
		this.session.leases.discard();
	}

	/** A stack, and what went wrong in loading it. */
	public record LoadedStack(Stack stack, List<Problem> problems) {
	}

}
