package dev.layeredconfig.internal.stack;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

import dev.layeredconfig.InvalidConfigException;
import dev.layeredconfig.Problem;
import dev.layeredconfig.internal.reference.Extensions;
import dev.layeredconfig.internal.reference.SecretFiles;
import dev.layeredconfig.internal.reference.Spans;
import dev.layeredconfig.spi.Limits;
import dev.layeredconfig.spi.SecretStore;
import dev.layeredconfig.spi.SourceException;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.bootstrap.BootstrapContext;
import org.springframework.core.env.PropertySource;
import org.springframework.util.function.SingletonSupplier;

/**
 * What one environment's loads share. Start-up, every reload and the commands each get a
 * {@link Load} from here.
 */
public final class Pipeline implements AutoCloseable {

	private final BootSources sources;

	private final ClassLoader classLoader;

	private final BootstrapContext bootstrap;

	private final Notices notices;

	private final boolean offline;

	private final SingletonSupplier<Extensions> extensions;

	private final SecretFiles files = new SecretFiles();

	private final Map<Object, String> drawn = new ConcurrentHashMap<>();

	private final Map<String, Level> layers = new ConcurrentHashMap<>();

	private final ExecutorService threads;

	private volatile boolean extensionsMade;

	private volatile @Nullable Declared declared;

	private @Nullable List<Layer> defaults;

	public Pipeline(BootSources sources, ClassLoader classLoader, BootstrapContext bootstrap, Notices notices,
			boolean offline) {
		this.sources = sources;
		this.classLoader = classLoader;
		this.bootstrap = bootstrap;
		this.notices = notices;
		this.offline = offline;
		this.extensions = SingletonSupplier.of(() -> new Extensions(classLoader, List
			.of(Objects.requireNonNullElse(bootstrap.getOrElse(SecretStore[].class, null), new SecretStore[0]))));
		this.threads = new ThreadPoolExecutor(0, Integer.MAX_VALUE, 2, TimeUnit.SECONDS, new SynchronousQueue<>(),
				(task) -> daemon("layered-config-load", task));
	}

	/** Makes a thread that sees the application's classes and holds up no exit. */
	public Thread daemon(String name, Runnable task) {
		Thread thread = new Thread(task, name);
		thread.setDaemon(true);
		thread.setContextClassLoader(this.classLoader);
		return thread;
	}

	/** Prepares a load of the layers that the settings among some sources list. */
	public Load load(List<Level> boot) {
		return new Load(this, boot, this.sources.profiles(), null);
	}

	/** Prepares a load of given layers, to go on top of some levels. */
	public Load load(List<Level> below, List<String> locations) {
		List<LayerSpec> specs = new ArrayList<>();
		for (String location : locations) {
			try {
				specs.add(LayerSpec.parse(location, Map.of(), null));
			}
			catch (SourceException ex) {
				throw new InvalidConfigException(List.of(new Problem(ex.kind(), location, null, ex.getMessage())));
			}
		}
		return new Load(this, below, this.sources.profiles(), specs);
	}

	/**
	 * Loads the first time. If a local layer sets profiles, Boot's files are read again
	 * for them, and so are the settings. Plain files go first, so that no store is called
	 * for a profile that is about to change.
	 */
	public Load start() {
		Map<String, Object> applied = Map.of();
		for (int round = 0; round < 4; round++) {
			Load load = load(this.sources.current());
			Map<String, Object> wanted = profileKeys(load.previewQuick());
			if (applied.entrySet().containsAll(wanted.entrySet())) {
				wanted = profileKeys(load.previewLocal());
			}
			if (applied.entrySet().containsAll(wanted.entrySet())) {
				return load;
			}
			load.discard();
			this.sources.activate(wanted);
			applied = wanted;
		}
		throw new InvalidConfigException(List.of(new Problem(Problem.Kind.CYCLE, "spring.profiles.active", null,
				"layers keep switching profiles, which switch layers; set the profiles in a layer that no profile selects")));
	}

	private static Map<String, Object> profileKeys(Stack stack) {
		Map<String, Object> keys = new HashMap<>();
		for (Level level : stack.levels()) {
			if (level.role() != Level.Role.LAYER || level.name().startsWith(Load.IMPORT)) {
				continue;
			}
			for (String key : level.keys()) {
				Value value = key.startsWith("spring.profiles.") ? level.get(key) : null;
				if (value != null && !value.isUnavailable()
						&& (key.startsWith("spring.profiles.include") || stack.isEffective(level, Names.of(key)))) {
					keys.putIfAbsent(key, String.valueOf(stack.resolve(value).text()));
				}
			}
		}
		return keys;
	}

	/**
	 * Loads a layer for {@code spring.config.import}. A failure travels in the source.
	 */
	public List<PropertySource<?>> loadImport(List<PropertySource<?>> soFar, String location) {
		List<Level> levels = this.sources.classify(soFar);
		if (!new SettingsReader(levels).enabled()) {
			return List.of();
		}
		Load load = load(levels, List.of(location));
		List<PropertySource<?>> loaded = new ArrayList<>();
		for (Layer layer : load.layers()) {
			// Problems in its names come up again when the whole stack is assembled.
			loaded.add(new LayerMapping(layer, load.settings(), new VariableNames(new KeyTree(), new KeyTree()),
					load::readOnce, (problem) -> {
					})
				.map(Load.IMPORT + layer.name()));
		}
		this.sources.imported(load.watched().keySet());
		return loaded;
	}

	/** Tells whether a placeholder's text is a reference that only we could answer. */
	public boolean claims(String placeholder) {
		String scheme = Spans.scheme(placeholder, 0);
		return scheme != null && extensions().claims(scheme);
	}

	public boolean enabled() {
		return new SettingsReader(this.sources.current()).enabled();
	}

	/** Gives the files behind a load, and Boot's, as they were when they were read. */
	public Watched watched(Load load) {
		return new Watched(Map.copyOf(load.watched()), this.sources.files().probed());
	}

	public BootSources sources() {
		return this.sources;
	}

	public ClassLoader classLoader() {
		return this.classLoader;
	}

	public Notices notices() {
		return this.notices;
	}

	public boolean offline() {
		return this.offline;
	}

	public BootstrapContext bootstrap() {
		return this.bootstrap;
	}

	Extensions extensions() {
		this.extensionsMade = true;
		return this.extensions.obtain();
	}

	Declared declared(SettingsReader reader) {
		Declared current = reader.declared(this.declared);
		this.declared = current;
		return current;
	}

	/** Gives each layer's latest level, by name. */
	Map<String, Level> layers() {
		return this.layers;
	}

	SecretFiles files() {
		return this.files;
	}

	ExecutorService threads() {
		return this.threads;
	}

	Map<Object, String> drawn() {
		return this.drawn;
	}

	synchronized List<Layer> defaults(Limits limits) {
		if (this.defaults == null) {
			this.defaults = LibraryDefaults.read(this.classLoader, limits);
		}
		return this.defaults;
	}

	@Override
	public synchronized void close() {
		if (!this.threads.isShutdown()) {
			this.threads.shutdownNow();
			if (this.extensionsMade) {
				extensions().close();
			}
			this.files.close();
		}
	}

}
