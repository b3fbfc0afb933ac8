package dev.layeredconfig.internal.boot;

import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

import dev.layeredconfig.internal.load.FileStamp;
import org.jspecify.annotations.Nullable;

import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.env.MutablePropertySources;
import org.springframework.core.env.PropertySource;
import org.springframework.core.env.StandardEnvironment;

/**
 * Knows which sources are {@code application.yml} and its imports, and has Boot read them
 * again: in place when a layer sets profiles, and on a copy of the environment for a
 * reload.
 */
public final class ConfigFiles {

	private volatile ConfigurableEnvironment environment;

	private final PostProcessorRerun postProcessors;

	private final List<String> namesBefore;

	private final String[] activeBefore;

	private final String[] defaultBefore;

	private final Set<String> imported = ConcurrentHashMap.newKeySet();

	private final Set<Path> importedPaths = ConcurrentHashMap.newKeySet();

	/** Whether we saw Boot read the files, and so know how to have that repeated. */
	private volatile boolean rereadable;

	private volatile PostProcessorRerun.@Nullable Result lastReading;

	private volatile UnaryOperator<List<PropertySource<?>>> laterStep = UnaryOperator.identity();

	private volatile Map<Path, FileStamp> watched = Map.of();

	/** Records the environment as it is before Boot has read any file. */
	ConfigFiles(ConfigurableEnvironment environment, PostProcessorRerun postProcessors) {
		this.environment = environment;
		this.postProcessors = postProcessors;
		this.namesBefore = BootSourceNames.namesIn(environment);
		// Asking for profiles would make the environment remember what its sources say of
		// them.
		this.activeBefore = environment.containsProperty("spring.profiles.active") ? new String[0]
				: environment.getActiveProfiles();
		this.defaultBefore = environment.containsProperty("spring.profiles.default") ? new String[] { "default" }
				: environment.getDefaultProfiles();
	}

	ConfigurableEnvironment environment() {
		return this.environment;
	}

	/** Boot may copy the sources into an environment of another class. */
	public void follow(ConfigurableEnvironment successor) {
		this.environment = successor;
	}

	/** Keeps references from reaching an import as text, until {@link #unguard}. */
	public void guard() {
		this.environment.getPropertySources().addLast(this.postProcessors.guard());
	}

	public void unguard() {
		this.environment.getPropertySources().remove(this.postProcessors.guard().getName());
	}

	/** Adds a step to each reload, which reads sources again that are not Boot's own. */
	public void alsoRead(UnaryOperator<List<PropertySource<?>>> step) {
		this.laterStep = step;
	}

	/** Has Boot read its files into the environment. */
	void read() {
		guard();
		this.postProcessors.readFilesInto(this.environment);
		noteRead();
	}

	/**
	 * Takes the sources that have been added since construction for Boot's files and
	 * imports.
	 */
	public void noteRead() {
		this.rereadable = true;
		unguard();
		BootSourceNames.namesIn(this.environment)
			.stream()
			.filter((name) -> !this.namesBefore.contains(name))
			.forEach(this.imported::add);
	}

	boolean isImported(String name) {
		PostProcessorRerun.Result last = this.lastReading;
		return this.imported.contains(name) || (last != null && last.imports().contains(name));
	}

	void alsoWatch(Set<Path> paths) {
		this.importedPaths.addAll(paths);
	}

	/**
	 * Returns the places that Boot looked at in the last reading, each as it was then.
	 */
	Map<Path, FileStamp> watched() {
		return this.watched;
	}

	/** Has Boot read its files again, for the profiles that some keys set. */
	void activate(Map<String, Object> profileKeys) {
		MutablePropertySources sources = this.environment.getPropertySources();
		this.imported.forEach(sources::remove);
		this.imported.clear();
		this.environment.setActiveProfiles(this.activeBefore);
		this.environment.setDefaultProfiles(this.defaultBefore);
		sources.addFirst(new MapPropertySource(BootSourceNames.PROFILES, profileKeys));
		try {
			if (this.rereadable) {
				read();
			}
			else {
				this.environment.getActiveProfiles();
			}
		}
		finally {
			sources.remove(BootSourceNames.PROFILES);
			this.imported.remove(BootSourceNames.PROFILES);
		}
	}

	/**
	 * Records which sources a committed stack has, and returns the imports that are gone.
	 */
	Set<String> accept(Set<String> present) {
		Set<String> gone = new HashSet<>(this.imported);
		gone.removeAll(present);
		this.imported.removeAll(gone);
		present.stream().filter(this::isImported).forEach(this.imported::add);
		return gone;
	}

	/**
	 * Returns the live sources with Boot's files and imports read again.
	 * @param layers our own sources, which later post-processors saw at start-up too
	 */
	List<PropertySource<?>> reread(List<PropertySource<?>> live, List<PropertySource<?>> layers, boolean always) {
		if (!this.rereadable) {
			return live;
		}
		PostProcessorRerun.Result reading = this.lastReading;
		if (always || reading == null || !reading.imports().stream().allMatch(BootSourceNames::isStampedFile)
				|| !FileStamp.again(this.watched).equals(this.watched)) {
			this.lastReading = null;
			Map<Path, FileStamp> stamps = new ConcurrentHashMap<>();
			try {
				reading = this.postProcessors.run(withoutFiles(live), live, layers, stamps);
			}
			finally {
				this.importedPaths.forEach((path) -> stamps.put(path, FileStamp.ofTree(path)));
				this.watched = stamps;
			}
			this.lastReading = reading;
		}
		List<PropertySource<?>> merged = reading
			.mergeInto(live.stream().filter((source) -> !this.imported.contains(source.getName())).toList());
		try {
			merged = this.laterStep.apply(merged);
		}
		catch (RuntimeException ex) {
			throw PostProcessorRerun.explain(ex, Set.of());
		}
		ConfigServerReceipt.require(live, merged);
		return merged;
	}

	/**
	 * Copies the environment as it was before Boot read its files, with what has since
	 * been added above them.
	 */
	private StandardEnvironment withoutFiles(List<PropertySource<?>> live) {
		StandardEnvironment copy = new StandardEnvironment();
		MutablePropertySources sources = copy.getPropertySources();
		BootSourceNames.namesIn(copy).forEach(sources::remove);
		// The profiles stay as they are, since the beans were chosen by them.
		sources.addFirst(new MapPropertySource(BootSourceNames.PROFILES,
				Map.of("spring.profiles.active", String.join(",", this.environment.getActiveProfiles()),
						"spring.profiles.default", String.join(",", this.environment.getDefaultProfiles()))));
		List<String> names = live.stream().map(PropertySource::getName).toList();
		int files = IntStream.range(0, names.size())
			.filter((i) -> this.imported.contains(names.get(i)))
			.findFirst()
			.orElse(1 + IntStream.range(0, names.size())
				.filter((i) -> this.namesBefore.contains(names.get(i)) && !BootSourceNames.staysLast(names.get(i)))
				.max()
				.orElse(-1));
		IntStream.range(0, names.size())
			.filter((i) -> i < files || this.namesBefore.contains(names.get(i)))
			.forEach((i) -> sources.addLast(live.get(i)));
		return copy;
	}

}
