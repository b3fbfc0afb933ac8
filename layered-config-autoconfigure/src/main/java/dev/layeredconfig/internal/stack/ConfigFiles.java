package dev.layeredconfig.internal.stack;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

import dev.layeredconfig.InvalidConfigException;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.bootstrap.ConfigurableBootstrapContext;
import org.springframework.boot.context.config.ConfigDataEnvironmentPostProcessor;
import org.springframework.boot.env.DefaultPropertiesPropertySource;
import org.springframework.boot.logging.DeferredLogFactory;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.env.MutablePropertySources;
import org.springframework.core.env.PropertySource;
import org.springframework.core.env.StandardEnvironment;
import org.springframework.core.io.DefaultResourceLoader;

/**
 * Has Boot read {@code application.yml} and its imports again: in place when a layer sets
 * profiles, and on a copy of the environment for a reload.
 */
public final class ConfigFiles {

	static final String PROFILES = "layered-config profiles";

	static final DeferredLogFactory LOGS = Supplier::get;

	private volatile ConfigurableEnvironment environment;

	private final @Nullable SpringApplication application;

	private final ConfigurableBootstrapContext bootstrap;

	private final ClassLoader classLoader;

	private final Set<String> before;

	private final String[] activeBefore;

	private final String[] defaultBefore;

	private final Set<String> imported = ConcurrentHashMap.newKeySet();

	private final Set<Path> importedPaths = ConcurrentHashMap.newKeySet();

	private boolean managed;

	private ImportGuard guard = new ImportGuard((placeholder) -> false);

	private Rereading.@Nullable Result reading;

	private volatile UnaryOperator<List<PropertySource<?>>> also = UnaryOperator.identity();

	private volatile Map<Path, Object> probed = Map.of();

	/** Notes the environment as it is before Boot has read any file. */
	public ConfigFiles(ConfigurableEnvironment environment, @Nullable SpringApplication application,
			ConfigurableBootstrapContext bootstrap, ClassLoader classLoader) {
		this.environment = environment;
		this.application = application;
		this.bootstrap = bootstrap;
		this.classLoader = classLoader;
		this.before = names(environment);
		// Asking for profiles makes the environment remember what its sources say of
		// them.
		boolean bySource = environment.containsProperty("spring.profiles.active");
		this.activeBefore = bySource ? new String[0] : environment.getActiveProfiles();
		this.defaultBefore = environment.containsProperty("spring.profiles.default") ? new String[] { "default" }
				: environment.getDefaultProfiles();
	}

	static boolean isLocal(String sourceName) {
		return sourceName.startsWith("Config tree ") || (sourceName.startsWith("Config resource ")
				&& !sourceName.matches("Config resource 'URL \\[(http|ftp).*"));
	}

	static Set<String> names(ConfigurableEnvironment environment) {
		return environment.getPropertySources()
			.stream()
			.map(PropertySource::getName)
			.collect(Collectors.toCollection(LinkedHashSet::new));
	}

	void follow(ConfigurableEnvironment successor) {
		this.environment = successor;
	}

	/** Keeps references from reaching an import as text, until {@link #noteRead}. */
	public void guard(Predicate<String> isReference) {
		this.guard = new ImportGuard(isReference);
		this.environment.getPropertySources().addLast(this.guard);
	}

	public void unguard() {
		this.environment.getPropertySources().remove(this.guard.getName());
	}

	/** Adds a step to each reload, which reads sources that are not Boot's own again. */
	public void alsoRead(UnaryOperator<List<PropertySource<?>>> step) {
		this.also = step;
	}

	/** Reads Boot's files into an environment that no application prepared. */
	public void read() {
		this.environment.getPropertySources().addLast(this.guard);
		if (this.application != null) {
			new ConfigDataEnvironmentPostProcessor(LOGS, this.bootstrap).postProcessEnvironment(this.environment,
					this.application);
		}
		else {
			ConfigDataEnvironmentPostProcessor.applyTo(this.environment, new DefaultResourceLoader(this.classLoader),
					this.bootstrap);
		}
	}

	/** Takes the sources that came since construction for Boot's files and imports. */
	public void noteRead() {
		this.managed = true;
		unguard();
		names(this.environment).stream().filter((name) -> !this.before.contains(name)).forEach(this.imported::add);
	}

	boolean isImported(String name) {
		Rereading.Result last = this.reading;
		return this.imported.contains(name) || (last != null && last.imports().contains(PropertySource.named(name)));
	}

	void imported(Set<Path> paths) {
		this.importedPaths.addAll(paths);
	}

	void activate(Map<String, Object> profileKeys) {
		MutablePropertySources sources = this.environment.getPropertySources();
		this.imported.forEach(sources::remove);
		this.imported.clear();
		this.environment.setActiveProfiles(this.activeBefore);
		this.environment.setDefaultProfiles(this.defaultBefore);
		sources.addFirst(new MapPropertySource(PROFILES, profileKeys));
		try {
			if (this.managed) {
				read();
			}
			else {
				this.environment.getActiveProfiles();
			}
		}
		finally {
			sources.remove(PROFILES);
		}
		if (this.managed) {
			noteRead();
		}
	}

	/** Notes which sources an accepted stack has, and gives the imports that are gone. */
	Set<String> accept(Set<String> present) {
		Set<String> gone = new HashSet<>(this.imported);
		gone.removeAll(present);
		this.imported.removeAll(gone);
		present.stream().filter(this::isImported).forEach(this.imported::add);
		return gone;
	}

	/** Gives the places that Boot looked at in the last reading, with their stamps. */
	Map<Path, Object> probed() {
		return this.probed;
	}

	private boolean unchanged() {
		return this.probed.entrySet()
			.stream()
			.allMatch((each) -> Stamps.shallow(each.getKey()).equals(each.getValue()));
	}

	/**
	 * Gives the live sources with the files' and imports' replaced.
	 * @param layers our own sources, which later post-processors saw at start-up too
	 */
	List<PropertySource<?>> reread(List<PropertySource<?>> live, List<PropertySource<?>> layers, boolean always) {
		if (!this.managed) {
			return live;
		}
		Rereading.Result last = this.reading;
		if (always || last == null || !last.onlyFiles() || !unchanged()) {
			this.reading = null;
			Probing loader = new Probing(this.classLoader);
			try {
				last = new Rereading(this.application, this.bootstrap, this.guard, loader).of(copy(live), live, layers);
			}
			finally {
				this.importedPaths.forEach((path) -> loader.stamps().put(path, Stamps.shallow(path)));
				this.probed = loader.stamps();
			}
			this.reading = last;
		}
		List<PropertySource<?>> merged = new ArrayList<>();
		boolean placed = false;
		for (PropertySource<?> source : live) {
			boolean old = this.imported.contains(source.getName());
			if (!placed && (old || DefaultPropertiesPropertySource.hasMatchingName(source))) {
				merged.addAll(last.imports());
				placed = true;
			}
			if (!old && !last.removed().contains(source.getName())) {
				merged.add(last.others().getOrDefault(source.getName(), source));
			}
		}
		merged.addAll(placed ? List.of() : last.imports());
		last.others()
			.values()
			.stream()
			.filter((source) -> !merged.contains(source))
			.forEach((source) -> merged.add(0, source));
		List<PropertySource<?>> all;
		try {
			all = this.also.apply(merged);
		}
		catch (RuntimeException ex) {
			throw new InvalidConfigException(Rereading.problems(ex, Map.of()));
		}
		ConfigServerReceipt.require(live, all);
		return all;
	}

	private StandardEnvironment copy(List<PropertySource<?>> live) {
		StandardEnvironment copy = new StandardEnvironment();
		MutablePropertySources sources = copy.getPropertySources();
		names(copy).forEach(sources::remove);
		// The profiles stay as they are: beans were chosen by them.
		sources.addFirst(new MapPropertySource(PROFILES,
				Map.of("spring.profiles.active", String.join(",", this.environment.getActiveProfiles()),
						"spring.profiles.default", String.join(",", this.environment.getDefaultProfiles()))));
		boolean past = false;
		for (PropertySource<?> source : live) {
			past |= this.imported.contains(source.getName());
			if (!past || this.before.contains(source.getName())) {
				sources.addLast(source);
			}
		}
		return copy;
	}

}
