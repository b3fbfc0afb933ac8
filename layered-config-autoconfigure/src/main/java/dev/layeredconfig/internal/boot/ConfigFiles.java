package dev.layeredconfig.internal.boot;

import java.nio.file.Path;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

import dev.layeredconfig.internal.load.FileStamp;
import dev.layeredconfig.internal.stack.ResolvedReferences;
import dev.layeredconfig.internal.stack.Source;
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

	/** The names of Boot's files and imports, in the order that Boot gave them. */
	private volatile List<String> imported = List.of();

	private final Set<String> postProcessed = ConcurrentHashMap.newKeySet();

	private volatile boolean settled;

	private final Set<Path> importedPaths = ConcurrentHashMap.newKeySet();

	/** Whether we saw Boot read the files, and so know how to have that repeated. */
	private volatile boolean rereadable;

	private volatile PostProcessorRerun.@Nullable Result lastReading;

	/**
	 * Whether the last reading was committed. Only then does the environment match the
	 * stamps.
	 */
	private volatile boolean lastReadingAccepted;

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

	/**
	 * Settles on the environment of the application's context, into which Boot may have
	 * copied the sources.
	 */
	public void settleOn(ConfigurableEnvironment successor) {
		this.environment = successor;
		this.settled = true;
	}

	boolean isFor(ConfigurableEnvironment candidate) {
		return !this.settled || candidate == this.environment;
	}

	/**
	 * Records which of some sources the post-processors after ours have added. A rerun
	 * starts without them.
	 */
	void notePostProcessed(Collection<String> names) {
		names.stream()
			.filter((name) -> !this.namesBefore.contains(name) && !isImported(name))
			.forEach(this.postProcessed::add);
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
		this.imported = BootSourceNames.namesIn(this.environment)
			.stream()
			.filter((name) -> !this.namesBefore.contains(name) && !name.equals(BootSourceNames.PROFILES))
			.toList();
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
		}
	}

	/**
	 * Records which sources a committed stack has, and returns those that a reading has
	 * dropped.
	 */
	Set<String> accept(Set<String> present, boolean reread) {
		PostProcessorRerun.Result last = this.lastReading;
		Set<String> gone = new HashSet<>(this.imported);
		if (last != null && reread) {
			this.lastReadingAccepted = true;
			gone.addAll(last.removed());
			notePostProcessed(last.changed());
			this.imported = Stream.concat(last.imports().stream(), this.imported.stream()).distinct().toList();
		}
		gone.removeAll(present);
		this.imported = this.imported.stream().filter(present::contains).toList();
		return gone;
	}

	/**
	 * Returns the live sources with Boot's files and imports read again.
	 * @param layers loads the layers among some sources, given the names of the imports
	 */
	List<PropertySource<?>> reread(List<PropertySource<?>> live,
			BiFunction<List<PropertySource<?>>, List<String>, List<Source>> layers, boolean always) {
		if (!this.rereadable) {
			return live;
		}
		List<PropertySource<?>> merged = live;
		if (always || mayDiffer(live)) {
			List<PropertySource<?>> base = live.stream()
				.filter((source) -> !this.postProcessed.contains(source.getName()))
				.toList();
			PostProcessorRerun.Result reading = run(live,
					(soFar) -> layers.apply(soFar.mergeInto(base, this.imported), soFar.imports()));
			this.lastReading = reading;
			merged = reading.mergeInto(live, this.imported);
		}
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
	 * Tells whether a rerun is needed: for a changed file, a remote import, a
	 * {@code {cipher}} value that may have to be decrypted, or a reference behind a
	 * wrapper.
	 */
	private boolean mayDiffer(List<PropertySource<?>> live) {
		return !this.lastReadingAccepted || !this.imported.stream().allMatch(BootSourceNames::isStampedFile)
				|| !FileStamp.again(this.watched).equals(this.watched)
				|| Stream.of("encrypt.key", "encrypt.key-store.location").anyMatch(this.environment::containsProperty)
				|| live.stream()
					.anyMatch((source) -> source.getName().equals(BootSourceNames.DECRYPTED)
							|| ResolvedReferences.behind(source) != null);
	}

	/** Returns the live sources with only Boot's files read again. It loads no layer. */
	List<PropertySource<?>> readFilesOnly(List<PropertySource<?>> live) {
		return this.rereadable ? run(live, null).mergeInto(live, this.imported) : live;
	}

	private PostProcessorRerun.Result run(List<PropertySource<?>> live,
			@Nullable Function<PostProcessorRerun.Result, List<Source>> layers) {
		this.lastReading = null;
		this.lastReadingAccepted = false;
		Map<Path, FileStamp> stamps = new ConcurrentHashMap<>();
		try {
			PostProcessorRerun.Result result = this.postProcessors.run(withoutFiles(live), live, layers, stamps);
			return this.postProcessed.contains(BootSourceNames.DECRYPTED)
					? result.removingUnlessAdded(BootSourceNames.DECRYPTED) : result;
		}
		finally {
			this.importedPaths.forEach((path) -> stamps.put(path, FileStamp.ofTree(path)));
			this.watched = stamps;
		}
	}

	/**
	 * Copies the environment as it was before Boot read its files, with what the
	 * application has since added above them.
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
			.filter((i) -> (i < files && !this.postProcessed.contains(names.get(i)))
					|| this.namesBefore.contains(names.get(i)))
			.forEach((i) -> sources.addLast(live.get(i)));
		return copy;
	}

}
