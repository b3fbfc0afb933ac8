package dev.layeredconfig.internal.stack;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

import dev.layeredconfig.Problem;
import dev.layeredconfig.Subscription;
import dev.layeredconfig.internal.reference.Deadline;
import dev.layeredconfig.internal.reference.Extensions;
import dev.layeredconfig.internal.reference.References;
import dev.layeredconfig.internal.reference.SecretFiles;
import dev.layeredconfig.internal.reference.Steps;
import dev.layeredconfig.spi.Location;
import org.jspecify.annotations.Nullable;

import org.springframework.core.env.MapPropertySource;

/**
 * One run of the pipeline's first half: it reads the settings, loads each layer and
 * fetches each reference at most once, and assembles stacks from them.
 */
public final class Load {

	static final String DEFAULTS = "defaults";

	static final String IMPORT = "Imported ";

	private final Pipeline pipeline;

	private final List<Level> boot;

	private final boolean onTop;

	private final SettingsReader settingsReader;

	private final Declared declared;

	private final Settings settings;

	private final boolean configured;

	private final Deadline deadline;

	private final References references;

	private final SecretFiles.Staging files;

	private final List<LayerLoading> layers = new ArrayList<>();

	private final Waits waits = new Waits();

	private final Map<Object, Future<Object>> results = new ConcurrentHashMap<>();

	private final Map<Layer, Level> levels = Collections.synchronizedMap(new IdentityHashMap<>());

	private final Map<Path, Object> watched = new ConcurrentHashMap<>();

	/**
	 * Prepares a load.
	 * @param only layers to put on top, in place of those that the settings list
	 */
	Load(Pipeline pipeline, List<Level> boot, List<String> profiles, @Nullable List<LayerSpec> only) {
		this.pipeline = pipeline;
		this.boot = boot;
		this.onTop = only != null;
		this.settingsReader = new SettingsReader(boot);
		this.declared = pipeline.declared(this.settingsReader);
		this.configured = this.onTop || this.declared.present();
		this.settings = this.declared.settings();
		this.deadline = new Deadline(this.settings.timeout(), pipeline.threads(), pipeline.notices()::now);
		this.references = new References(pipeline::extensions, this.deadline);
		this.files = pipeline.files().staging();
		List<LayerSpec> specs = new ArrayList<>((only != null) ? only : this.declared.layers());
		String prefix = this.settings.envPrefix();
		if (only == null && prefix != null) {
			specs.removeIf((spec) -> spec.location().equals(new Location("env", prefix, Map.of())));
			// Early, so that locations can use its values; last of its kind, so that it
			// wins.
			int after = IntStream.range(0, specs.size())
				.filter((i) -> specs.get(i).scheme().equals("env"))
				.max()
				.orElse(-1);
			specs.add(after + 1, new LayerSpec(false, new Location("env", prefix, Map.of()), null));
		}
		specs.stream()
			.flatMap((spec) -> spec.expand(profiles).stream())
			.forEach((spec) -> this.layers.add(new LayerLoading(this, spec, this.layers.size())));
	}

	public Settings settings() {
		return this.settings;
	}

	/**
	 * Gives a stack of the layers that are plain files and variables, with no fetching.
	 */
	Stack previewQuick() {
		return preview(this.layers.stream().filter(LayerLoading::quick).toList());
	}

	/** Gives a stack of the local layers before a horizon and the first remote ones. */
	Stack preview(int horizon, int remote) {
		Set<LayerLoading> far = this.layers.stream()
			.filter(LayerLoading::remote)
			.limit(remote)
			.collect(Collectors.toSet());
		return (Stack) once(List.of(horizon, remote), "earlier layers",
				() -> preview(this.layers.subList(0, horizon)
					.stream()
					.filter((layer) -> !layer.remote() || far.contains(layer))
					.toList()));
	}

	/** Starts every layer, and gives a stack of the local ones. */
	Stack previewLocal() {
		startAll();
		return preview(this.layers.size(), 0);
	}

	private void startAll() {
		this.layers.stream().filter((layer) -> !layer.quick()).forEach(LayerLoading::start);
	}

	private Stack preview(List<LayerLoading> wanted) {
		List<Layer> loaded = wanted.stream().map(LayerLoading::await).toList();
		return stack(new Assembly(this).levels(this.boot, loaded, new KeyTree(), this.onTop), new KeyTree(), List.of());
	}

	int remoteLayersBefore(int horizon) {
		return (int) this.layers.subList(0, horizon).stream().filter(LayerLoading::remote).count();
	}

	List<Layer> layers() {
		startAll();
		return this.layers.stream().map(LayerLoading::await).toList();
	}

	/** Gives a later assembly, which may reach new references, its own time. */
	public void restartClock() {
		this.deadline.restart();
	}

	/**
	 * Builds the stack.
	 * @param base Boot's sources as they are now, or the stack below a view
	 * @param records the keys that records have
	 */
	public synchronized Stack assemble(List<Level> base, KeyTree records) {
		Assembly assembly = new Assembly(this);
		List<Level> ordered = assembly.levels(base, layers(), records, this.onTop);
		assembly.checkTrust(ordered);
		ReferenceResolution resolution = new ReferenceResolution(this, access("configuration", this.layers.size()),
				stack(ordered, records, List.of()));
		Stack resolved = resolution.settle(this::roots);
		this.deadline.cancel();
		if (!this.onTop) {
			this.pipeline.layers().keySet().retainAll(ordered.stream().map(Level::name).toList());
		}
		List<Problem> problems = new ArrayList<>(this.declared.problems());
		problems.addAll(assembly.problems());
		problems.addAll(resolution.problems());
		return stack(resolved.levels(), records, problems);
	}

	/** Gives the values whose references are wanted: those that nothing shadows. */
	private List<Value> roots(Stack stack) {
		List<String> prefixes = layers().stream()
			.filter((layer) -> layer.spec().scheme().equals("env"))
			.map((layer) -> layer.spec().location().target() + "_")
			.toList();
		// A prefixed variable counts where its layer stands, not again as a plain one.
		return stack.effectiveTemplates()
			.stream()
			.filter((value) -> value.level().role() != Level.Role.VARIABLES
					|| prefixes.stream().noneMatch(value.key()::startsWith))
			.toList();
	}

	private Stack stack(List<Level> ordered, KeyTree records, List<Problem> problems) {
		return new Stack(ordered,
				new Stack.Surroundings(this.settings, this.configured, records, this.pipeline.drawn()), problems);
	}

	/** Replaces the files of {@code to-file} steps, now that the load is accepted. */
	public void commit() {
		this.files.commit();
	}

	public void discard() {
		this.deadline.cancel();
		this.files.discard();
	}

	/** Tells whether some sources still hold the settings that this load follows. */
	public boolean follows(List<Level> sources) {
		return this.settingsReader.written().equals(new SettingsReader(sources).written());
	}

	/** Gives the files that were read, each with a stamp of how it was. */
	Map<Path, Object> watched() {
		return this.watched;
	}

	/** Asks a layer's provider to signal its changes. */
	public Subscription signal(Location location, Runnable changed) {
		return this.references.provider(location.scheme()).watch(location, changed);
	}

	void watch(Path path) {
		if (this.settings.watch().enabled()) {
			this.watched.computeIfAbsent(path, Stamps::deep);
		}
	}

	/** Computes something on the first thread that wants it, while the others wait. */
	Object once(Object key, String what, Callable<Object> work) {
		FutureTask<Object> task = new FutureTask<>(work);
		Future<Object> earlier = this.results.putIfAbsent(key, task);
		if (earlier == null) {
			task.run();
		}
		return this.deadline.await((earlier != null) ? earlier : task, () -> what, true);
	}

	byte[] readOnce(String target) {
		return (byte[]) once("file " + target, "a file", () -> access(target, 0).read(target));
	}

	Level level(Layer layer, Supplier<Level> mapping) {
		return this.levels.computeIfAbsent(layer, (key) -> mapping.get());
	}

	/** Spares Boot a new source, and its index, for a layer that is as it was. */
	Level reuse(Level level) {
		return this.onTop ? level : this.pipeline.layers()
			.merge(level.name(), level, (known, fresh) -> known.isSameLayerAs(fresh) ? known : fresh);
	}

	Access access(String user, int horizon) {
		return new Access(this, user, horizon, this.pipeline.offline());
	}

	Map<String, String> variables() {
		Map<String, String> variables = new HashMap<>();
		for (Level level : this.boot) {
			if (level.name().equals("systemEnvironment") && level.original() instanceof MapPropertySource map) {
				map.getSource().forEach((name, value) -> variables.put(name, String.valueOf(value)));
			}
		}
		return variables;
	}

	List<Layer> defaults() {
		return this.pipeline.defaults(this.settings.limits().forReading());
	}

	Steps steps() {
		return new Steps(extensions(), this.files);
	}

	Extensions extensions() {
		return this.pipeline.extensions();
	}

	Pipeline pipeline() {
		return this.pipeline;
	}

	SettingsReader settingsReader() {
		return this.settingsReader;
	}

	Deadline deadline() {
		return this.deadline;
	}

	References references() {
		return this.references;
	}

	Waits waits() {
		return this.waits;
	}

}
