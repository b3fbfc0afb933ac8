package dev.layeredconfig.internal.stack;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;

import dev.layeredconfig.Problem;
import dev.layeredconfig.internal.format.Literals;
import dev.layeredconfig.spi.Entry;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;

/**
 * All sources in their order, highest first, with references resolved. It does not
 * change.
 */
public final class Stack {

	private final List<Level> levels;

	private final Surroundings surroundings;

	private final List<Problem> problems;

	private volatile @Nullable Map<Object, Level> levelsBySource;

	private final AtomicInteger overruns = new AtomicInteger();

	private volatile @Nullable Secrecy secrecy;

	Stack(List<Level> levels, Surroundings surroundings, List<Problem> problems) {
		this.levels = levels;
		this.surroundings = surroundings;
		this.problems = problems;
	}

	/** Makes a stack that only serves look-ups. */
	static Stack of(List<Level> levels) {
		return new Stack(levels, new Surroundings(Settings.DEFAULTS, false, new KeyTree(), new ConcurrentHashMap<>()),
				List.of());
	}

	/** Gives this stack with more levels on top. */
	public Stack under(List<Level> top) {
		if (top.isEmpty()) {
			return this;
		}
		List<Level> all = new ArrayList<>(top);
		all.addAll(this.levels);
		return new Stack(all, this.surroundings, this.problems);
	}

	/** Gives this stack with some levels replaced. */
	Stack map(UnaryOperator<Level> change) {
		return new Stack(this.levels.stream().map(change).toList(), this.surroundings, this.problems);
	}

	public List<Level> levels() {
		return this.levels;
	}

	public Settings settings() {
		return this.surroundings.settings();
	}

	/** Tells whether the application has any setting of ours. */
	public boolean configured() {
		return this.surroundings.configured();
	}

	/** Gives the records' keys, with which variable names were matched. */
	public KeyTree records() {
		return this.surroundings.records();
	}

	/** Gives what went wrong in loading. */
	public List<Problem> problems() {
		return this.problems;
	}

	public List<ConfigurationPropertySource> sources() {
		List<ConfigurationPropertySource> sources = new ArrayList<>();
		this.levels.forEach((level) -> sources.addAll(level.adapters()));
		return sources;
	}

	/** Gives the level behind one of the {@link #sources}, or a filtered view of one. */
	public @Nullable Level levelOf(ConfigurationPropertySource source) {
		Map<Object, Level> index = this.levelsBySource;
		if (index == null) {
			index = new IdentityHashMap<>();
			for (Level level : this.levels) {
				for (ConfigurationPropertySource adapter : level.adapters()) {
					index.put(adapter.getUnderlyingSource(), level);
				}
			}
			this.levelsBySource = index;
		}
		return index.get(source.getUnderlyingSource());
	}

	/** Gives the value that wins. */
	public @Nullable Value find(ConfigurationPropertyName name) {
		for (Level level : this.levels) {
			Value value = level.find(name);
			if (value != null) {
				return value;
			}
		}
		return null;
	}

	/** Gives a key's value, resolved, or null if it is unset. */
	public @Nullable Resolved effective(String key) {
		Value value = Names.isPlain(key) ? find(Names.of(key)) : lookUp(key);
		return (value != null) ? resolve(value) : null;
	}

	/** Gives every level's value, highest first. */
	public List<Value> findAll(String key) {
		ConfigurationPropertyName name = Names.isPlain(key) ? Names.of(key) : null;
		return this.levels.stream()
			.map((level) -> (name != null) ? level.find(name) : level.get(key))
			.filter(Objects::nonNull)
			.toList();
	}

	/** Answers a placeholder as the {@code Environment} does. */
	public @Nullable Value lookUp(String key) {
		ConfigurationPropertyName name = key.startsWith(Literals.PREFIX) ? null
				: ConfigurationPropertyName.ofIfValid(key);
		Value value = (name != null) ? find(name) : null;
		for (int i = 0; value == null && i < this.levels.size(); i++) {
			value = this.levels.get(i).get(key);
		}
		return value;
	}

	/**
	 * Gives the values that win and hold placeholders or references, but for our
	 * settings.
	 */
	public List<Value> effectiveTemplates() {
		List<Value> values = new ArrayList<>();
		for (Level level : this.levels) {
			for (String key : level.templates().keySet()) {
				// Settings are resolved when an extension asks for them.
				boolean setting = SettingsReader.isSetting(key) && !Names.squash(key).endsWith("fingerprintkey");
				Value value = (!setting && isEffective(level, level.nameOf(key))) ? level.get(key) : null;
				if (value != null) {
					values.add(value);
				}
			}
		}
		return values;
	}

	/** Tells whether a value wins, where a list comes whole from its highest source. */
	public boolean isEffective(Level level, ConfigurationPropertyName name) {
		ConfigurationPropertyName list = null;
		for (int i = name.getNumberOfElements() - 1; i > 0; i--) {
			list = name.isNumericIndex(i) ? name.chop(i) : list;
		}
		for (Level higher : this.levels) {
			if (higher == level) {
				return true;
			}
			if (higher.find(name) != null || (list != null && (higher.find(list) != null
					|| (higher.holds(list.append("[0]")) && !isElementOfMap(level, list))))) {
				return false;
			}
		}
		return false;
	}

	/** A map may have numbers for keys too, but they seldom start at zero. */
	private static boolean isElementOfMap(Level level, ConfigurationPropertyName parent) {
		return !level.holds(parent.append("[0]"));
	}

	public Resolved resolve(Value value) {
		return Placeholders.resolve(this, value);
	}

	/** Resolves text that stands in no level, as Boot's binder would. */
	public @Nullable Object resolvePlaceholders(@Nullable Object raw) {
		return (raw instanceof String text && text.contains("${")) ? resolve(loose("", text)).content() : raw;
	}

	/** Makes a value that stands in no level: a default, or a part of a location. */
	public static Value loose(String key, String text) {
		return Objects
			.requireNonNull(Level.of(Level.DEFAULT, Level.Role.DEFAULTS, List.of(Entry.of(key, text))).get(key));
	}

	static Resolved plain(String text) {
		return new Resolved(loose("", text), text, null, List.of(), List.of(), null);
	}

	/** Tells whether a layer that could not be read may be why a key is unset. */
	public boolean mayHide(ConfigurationPropertyName name) {
		return this.levels.stream().map(Level::layer).anyMatch((layer) -> layer != null && layer.mayHold(name));
	}

	/**
	 * Tells whether a value must not be shown, by its own and its parts' origins and
	 * keys.
	 */
	public boolean isSecret(Resolved resolved) {
		return resolved.values().anyMatch((value) -> {
			Entry entry = value.entry();
			return (entry != null && entry.isSecret()) || records().isSecret(value.level().propertyKey(value.key()));
		});
	}

	/**
	 * Tells, without the cost of {@link #secrecy}, whether there is a layer or reference.
	 */
	public boolean mayHoldSecrets() {
		return configured() || this.levels.stream()
			.anyMatch((level) -> level.layer() != null || level.source() instanceof Rewritten);
	}

	public Secrecy secrecy() {
		Secrecy known = this.secrecy;
		if (known == null) {
			known = new Secrecy(this);
			this.secrecy = known;
		}
		return known;
	}

	public static boolean isRandom(Level level) {
		return level.source().getSource() instanceof Random;
	}

	/** Counts the values whose placeholders ran away. */
	AtomicInteger overruns() {
		return this.overruns;
	}

	String drawn(Object place, String fresh) {
		return Objects.requireNonNullElse(this.surroundings.drawn().putIfAbsent(place, fresh), fresh);
	}

	/**
	 * What the stacks of one load share.
	 *
	 * @param drawn the random values drawn so far, which outlast the load
	 */
	record Surroundings(Settings settings, boolean configured, KeyTree records, Map<Object, String> drawn) {
	}

}
