package dev.layeredconfig.internal.stack;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.MutablePropertySources;
import org.springframework.core.env.PropertySource;
import org.springframework.core.env.SystemEnvironmentPropertySource;

/**
 * The {@code Environment}'s side of the stack: reads the sources that are not ours as
 * levels, and puts an accepted stack back.
 */
public final class BootSources {

	private volatile ConfigurableEnvironment environment;

	private final ConfigFiles files;

	private final Front front = new Front();

	/** The names of the sources that we added. */
	private final Set<String> ours = new HashSet<>();

	/**
	 * Each source as we last saw or left it, so that later changes by others are kept.
	 */
	private final Map<String, PropertySource<?>> seen = new HashMap<>();

	private Map<String, Level> levels = Map.of();

	private List<Level> first = List.of();

	private List<Level> last = List.of();

	public BootSources(ConfigurableEnvironment environment, ConfigFiles files) {
		this.environment = environment;
		this.files = files;
	}

	/** Boot may copy the sources into an environment of another class. */
	public void follow(ConfigurableEnvironment successor) {
		this.environment = successor;
		this.files.follow(successor);
	}

	/**
	 * Notes where Boot looks for its files, and tells whether one has changed since they
	 * were first read.
	 */
	public synchronized boolean probe() {
		Function<List<Level>, Map<String, ?>> contents = (all) -> all.stream()
			.filter((level) -> level.role() == Level.Role.FILE)
			.collect(Collectors.toMap(Level::name, (level) -> Optional.ofNullable(level.contents())));
		return !contents.apply(current()).equals(contents.apply(reread(false)));
	}

	public Front front() {
		return this.front;
	}

	public ConfigFiles files() {
		return this.files;
	}

	List<String> profiles() {
		String[] active = this.environment.getActiveProfiles();
		return List.of((active.length > 0) ? active : this.environment.getDefaultProfiles());
	}

	/** Adds a source that binding sees although the {@code Environment} does not. */
	public synchronized void addHidden(PropertySource<?> source, boolean highest) {
		List<Level> level = List.of(new Level(source.getName(), Level.Role.PROCESS, source, false));
		this.first = highest ? level : this.first;
		this.last = highest ? this.last : level;
	}

	/**
	 * Gives the sources as they are now. A level is reused while its source is unchanged.
	 */
	public synchronized List<Level> current() {
		return levels(foreign());
	}

	/**
	 * Gives the sources with Boot's files and imports read again.
	 * @param always whether to do so even if no file has changed
	 */
	public synchronized List<Level> reread(boolean always) {
		List<PropertySource<?>> added = this.environment.getPropertySources()
			.stream()
			.filter((source) -> this.ours.contains(source.getName()))
			.toList();
		return levels(this.files.reread(foreign(), added, always));
	}

	synchronized void activate(Map<String, Object> profileKeys) {
		this.files.activate(profileKeys);
	}

	void imported(Set<Path> paths) {
		this.files.imported(paths);
	}

	private List<PropertySource<?>> foreign() {
		List<PropertySource<?>> sources = new ArrayList<>();
		for (PropertySource<?> source : this.environment.getPropertySources()) {
			this.seen.put(source.getName(), source);
			if (!this.ours.contains(source.getName()) && !(source instanceof Front)
					&& !ConfigurationPropertySources.isAttachedConfigurationPropertySource(source)) {
				sources.add((source instanceof Rewritten rewritten) ? rewritten.rewrite().original() : source);
			}
		}
		return sources;
	}

	private List<Level> levels(List<PropertySource<?>> sources) {
		Map<String, Level> now = new LinkedHashMap<>();
		for (PropertySource<?> source : sources) {
			Level known = this.levels.get(source.getName());
			now.put(source.getName(), (known != null && known.reflects(source)) ? known
					: level(source, this.files.isImported(source.getName())));
		}
		this.levels = now;
		return Stream.of(this.first, now.values(), this.last).flatMap(Collection::stream).toList();
	}

	/** Makes levels of the sources that Boot has while it is still importing. */
	List<Level> classify(List<PropertySource<?>> sources) {
		return sources.stream()
			.map((source) -> level(source,
					!this.environment.getPropertySources().contains(source.getName())
							|| this.files.isImported(source.getName())))
			.toList();
	}

	private static Level level(PropertySource<?> source, boolean imported) {
		return new Level(source.getName(), role(source, imported), source, true);
	}

	private static Level.Role role(PropertySource<?> source, boolean imported) {
		String name = source.getName();
		if (source instanceof LayerSource) {
			return Level.Role.LAYER;
		}
		if (ConfigFiles.isLocal(name)) {
			return Level.Role.FILE;
		}
		if (imported || name.startsWith("bootstrapProperties")) {
			return Level.Role.REMOTE;
		}
		if (source instanceof SystemEnvironmentPropertySource && name.endsWith("systemEnvironment")) {
			return Level.Role.VARIABLES;
		}
		boolean test = name.endsWith(" Test Properties") || name.equals("test") || name.equals("mockProperties");
		return test ? Level.Role.TEST : Level.Role.PROCESS;
	}

	/** Takes all that was published out of the {@code Environment} again. */
	public synchronized void withdraw() {
		publish(Stack.of(current()));
		this.environment.getPropertySources().remove(Front.NAME);
	}

	/** Makes the {@code Environment} answer as a stack does. */
	public synchronized void publish(Stack stack) {
		MutablePropertySources target = this.environment.getPropertySources();
		String attached = target.stream()
			.limit(1)
			.filter(ConfigurationPropertySources::isAttachedConfigurationPropertySource)
			.map(PropertySource::getName)
			.findFirst()
			.orElse(null);
		place(target, attached, this.front);
		Set<String> stale = new HashSet<>(this.ours);
		stale.addAll(this.files.accept(stack.levels().stream().map(Level::name).collect(Collectors.toSet())));
		this.front.cover(stack);
		try {
			String previous = Front.NAME;
			for (Level level : stack.levels()) {
				for (PropertySource<?> source : level.published() ? sourcesOf(level) : List.<PropertySource<?>>of()) {
					put(target, previous, source, level);
					stale.remove(source.getName());
					previous = target.contains(source.getName()) ? source.getName() : previous;
				}
			}
			stale.forEach(target::remove);
			this.ours.removeAll(stale);
			this.seen.keySet().removeAll(stale);
		}
		finally {
			this.front.cover(null);
		}
	}

	private void put(MutablePropertySources target, String previous, PropertySource<?> source, Level level) {
		String name = source.getName();
		boolean own = this.ours.contains(name) || source != level.source()
				|| (level.original() instanceof LayerSource && !name.startsWith(Load.IMPORT) && !target.contains(name));
		if (own) {
			this.ours.add(name);
		}
		PropertySource<?> before = this.seen.put(name, source);
		if (own || (before != source && (!target.contains(name) || this.files.isImported(name)))) {
			place(target, previous, source);
		}
		else if (before != source) {
			target.replace(name, source);
		}
	}

	private static void place(MutablePropertySources target, @Nullable String previous, PropertySource<?> source) {
		int wanted = (previous != null) ? target.precedenceOf(PropertySource.named(previous)) + 1 : 0;
		if (target.precedenceOf(source) == wanted) {
			target.replace(source.getName(), source);
		}
		else if (previous != null) {
			target.addAfter(previous, source);
		}
		else {
			target.addFirst(source);
		}
	}

	/**
	 * Boot enters a JavaBean's nested {@code problem-details} only if a source lists a
	 * key below it, which a guess at {@code ..._PROBLEM_DETAILS_ENABLED} does not. Its
	 * mapping for variables knows better, so such guesses are also served through that.
	 */
	private static List<PropertySource<?>> sourcesOf(Level level) {
		Map<String, Object> variables = new HashMap<>();
		if (level.original() instanceof LayerSource layer) {
			for (String key : layer.variables().guesses().values()) {
				Object value = level.source().getProperty(key);
				if (value != null && key.matches("[a-z0-9]+(\\.[a-z0-9]+){3,}")) {
					variables.put(key.replace('.', '_').toUpperCase(Locale.ROOT), value);
				}
			}
		}
		return variables.isEmpty() ? List.of(level.source()) : List.of(level.source(),
				new SystemEnvironmentPropertySource(level.name() + "-systemEnvironment", variables));
	}

}
