package dev.layeredconfig.internal.stack;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

import dev.layeredconfig.spi.Entry;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.properties.source.ConfigurationProperty;
import org.springframework.boot.context.properties.source.ConfigurationPropertyCaching;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;
import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.boot.context.properties.source.ConfigurationPropertyState;
import org.springframework.boot.context.properties.source.IterableConfigurationPropertySource;
import org.springframework.boot.env.PropertySourceInfo;
import org.springframework.boot.origin.OriginTrackedValue;
import org.springframework.boot.origin.PropertySourceOrigin;
import org.springframework.core.env.EnumerablePropertySource;
import org.springframework.core.env.PropertySource;

/**
 * One source in the stack, ours or Boot's, as it was when the level was made.
 */
public final class Level {

	/** The name of the level that a record's own default stands in. */
	public static final String DEFAULT = "default";

	/**
	 * These hold the text of other sources, in which a reference counts or is shadowed.
	 */
	private static final Set<String> CARRIERS = Set.of("sunjavacommand", "springapplicationjson", "javatooloptions",
			"jdkjavaoptions", "javaopts");

	private final String name;

	private final Role role;

	private final PropertySource<?> source;

	private final boolean published;

	private final @Nullable Map<String, ?> contents;

	private volatile @Nullable List<ConfigurationPropertySource> adapters;

	private volatile @Nullable Map<String, List<ConfigurationPropertyName>> namesByHead;

	private volatile @Nullable Map<String, String> templates;

	Level(String name, Role role, PropertySource<?> source, boolean published) {
		this.name = name;
		this.role = role;
		this.source = source;
		this.published = published;
		this.contents = Contents.of(original());
	}

	/** Makes a level of entries that stands outside the {@code Environment}. */
	public static Level of(String name, Role role, List<Entry> entries) {
		return new Level(name, role, LayerSource.of(name, entries, Map.of()), false);
	}

	Level with(PropertySource<?> replacement) {
		return new Level(this.name, this.role, replacement, this.published);
	}

	/** Tells whether this level still stands for a source, which may be mutable. */
	boolean reflects(PropertySource<?> candidate) {
		return candidate == this.source && Objects.equals(this.contents, Contents.of(candidate));
	}

	/** Tells whether two loads of a layer gave the same, however long each took. */
	boolean isSameLayerAs(Level other) {
		Layer mine = layer();
		Layer theirs = other.layer();
		return this == other || (mine != null && theirs != null && mine.status() == Layer.Status.LOADED
				&& theirs.status() == Layer.Status.LOADED && this.published == other.published
				&& mine.entries().equals(theirs.entries()) && mine.spec().equals(theirs.spec())
				&& Objects.equals(this.contents, other.contents)
				&& ((LayerSource) original()).variables().equals(((LayerSource) other.original()).variables()));
	}

	public String name() {
		return this.name;
	}

	public Role role() {
		return this.role;
	}

	/** Gives the source as Spring sees it. */
	public PropertySource<?> source() {
		return this.source;
	}

	/** Gives the source before its references were replaced. */
	PropertySource<?> original() {
		return (this.source instanceof Rewritten rewritten) ? rewritten.rewrite().original() : this.source;
	}

	boolean published() {
		return this.published;
	}

	public @Nullable Layer layer() {
		return (original() instanceof LayerSource layer) ? layer.layer() : null;
	}

	/** Names the kind of source, as {@code @OnlyFrom} does. */
	String scheme() {
		Layer layer = layer();
		if (layer != null) {
			return layer.spec().scheme();
		}
		return switch (this.role) {
			case VARIABLES -> "env";
			case FILE -> this.name.startsWith("Config tree") ? "dir" : "file";
			default -> this.name.split(":", 2)[0];
		};
	}

	@Nullable Map<String, ?> contents() {
		return this.contents;
	}

	/** Gives the keys as the source spells them. */
	public Collection<String> keys() {
		if (this.contents != null) {
			return this.contents.keySet();
		}
		return (this.source instanceof EnumerablePropertySource<?> enumerable)
				? Arrays.asList(enumerable.getPropertyNames()) : List.of();
	}

	/** Gives the values that hold placeholders or references, as written. */
	Map<String, String> templates() {
		Map<String, String> found = this.templates;
		if (found == null) {
			found = new LinkedHashMap<>();
			for (Map.Entry<String, ?> each : Objects.<Map<String, ?>>requireNonNullElse(this.contents, Map.of())
				.entrySet()) {
				Object raw = each.getValue();
				raw = (raw instanceof OriginTrackedValue tracked) ? tracked.getValue()
						: (raw instanceof Entry entry && !entry.isLiteral()) ? entry.text() : raw;
				if (raw instanceof String text && text.contains("${")
						&& !CARRIERS.contains(Names.squash(each.getKey()))) {
					found.put(each.getKey(), text);
				}
			}
			this.templates = found;
		}
		return found;
	}

	/** Gives the source as Boot's binder reads it. */
	public List<ConfigurationPropertySource> adapters() {
		List<ConfigurationPropertySource> made = this.adapters;
		if (made == null) {
			made = new ArrayList<>(1);
			ConfigurationPropertySources.from(List.<PropertySource<?>>of(this.source)).forEach(made::add);
			ConfigurationPropertyCaching.get(made).enable();
			made.replaceAll(this::sieved);
			this.adapters = made;
		}
		return made;
	}

	/** A source's prefix, and a variable's other names, are not among its keys. */
	private ConfigurationPropertySource sieved(ConfigurationPropertySource adapter) {
		if (this.contents == null || !(adapter instanceof IterableConfigurationPropertySource iterable)
				|| (this.source instanceof PropertySourceInfo info && info.getPrefix() != null)) {
			return adapter;
		}
		List<String> names = new ArrayList<>(this.contents.keySet());
		if (original() instanceof LayerSource layer) {
			names.addAll(layer.variables().aliases().keySet());
		}
		return new Sieve(iterable, names);
	}

	/** Gives the name of one of the {@link #keys}. */
	public ConfigurationPropertyName nameOf(String key) {
		return Names.of(propertyKey(key));
	}

	/** Gives one of the {@link #keys} as a property name. */
	public String propertyKey(String key) {
		if (this.role != Role.VARIABLES) {
			return key;
		}
		return VariableNames.words(key.toLowerCase(Locale.ROOT), "_")
			.stream()
			.map((word) -> Names.isNumber(word) ? "[" + word + "]" : word)
			.reduce("", Names::join);
	}

	public List<ConfigurationPropertyName> namesUnder(ConfigurationPropertyName parent) {
		if (adapters().size() == 1 && adapters().get(0) instanceof Sieve sieve && !sieve.mayHold(parent)) {
			return List.of();
		}
		Map<String, List<ConfigurationPropertyName>> index = this.namesByHead;
		if (index == null) {
			index = new LinkedHashMap<>();
			for (ConfigurationPropertySource adapter : adapters()) {
				if (adapter instanceof IterableConfigurationPropertySource names) {
					for (ConfigurationPropertyName each : names) {
						index.computeIfAbsent(head(each), (key) -> new ArrayList<>()).add(each);
					}
				}
			}
			this.namesByHead = index;
		}
		return parent.isEmpty() ? index.values().stream().flatMap(List::stream).toList()
				: index.getOrDefault(head(parent), List.of()).stream().filter(parent::isAncestorOf).toList();
	}

	private static String head(ConfigurationPropertyName name) {
		return name.isEmpty() ? "" : name.getElement(0, ConfigurationPropertyName.Form.UNIFORM);
	}

	/** Tells whether this level has a value at or below a name. */
	public boolean holds(ConfigurationPropertyName key) {
		return adapters().stream().anyMatch((adapter) -> holds(adapter, key));
	}

	public static boolean holds(ConfigurationPropertySource adapter, ConfigurationPropertyName key) {
		return adapter.containsDescendantOf(key) == ConfigurationPropertyState.PRESENT
				|| adapter.getConfigurationProperty(key) != null;
	}

	/** Finds a value in any spelling. */
	public @Nullable Value find(ConfigurationPropertyName key) {
		for (ConfigurationPropertySource adapter : adapters()) {
			ConfigurationProperty property = adapter.getConfigurationProperty(key);
			if (property != null) {
				return value(property);
			}
		}
		return null;
	}

	public Value value(ConfigurationProperty property) {
		return value((property.getOrigin() instanceof PropertySourceOrigin origin) ? origin.getPropertyName()
				: property.getName().toString(), property.getValue());
	}

	/** Finds a value by the source's own spelling. */
	public @Nullable Value get(String key) {
		Object raw = this.source.getProperty(key);
		return (raw != null) ? value(key, raw) : null;
	}

	private Value value(String key, Object raw) {
		Entry entry = (original() instanceof LayerSource layer) ? layer.entry(key) : null;
		String own = (entry != null) ? entry.key() : key;
		if (this.source instanceof Rewritten rewritten) {
			Slot slot = rewritten.rewrite().slot(key);
			if (slot != null) {
				return slot.value(this);
			}
			return new Value(this, own, Objects.requireNonNullElse(rewritten.rewrite().template(key), raw), entry,
					null);
		}
		return new Value(this, own, raw, entry, null);
	}

	/**
	 * What kind of source a level is, which decides how far it is trusted.
	 */
	public enum Role {

		/** Explicit values, scopes, runtime overrides, and values held back. */
		OVERRIDE,

		/** Test properties. */
		TEST,

		/** Arguments, system properties, and whatever the application added itself. */
		PROCESS,

		/** Plain environment variables. */
		VARIABLES,

		/** A local application file or import. */
		FILE,

		/** A local layer. */
		LAYER,

		/** A layer or import that comes over the network. */
		REMOTE,

		/** A jar's or a record's defaults. */
		DEFAULTS;

		/** Tells whether such a source may hold the library's settings. */
		boolean trusted() {
			return this == TEST || this == PROCESS || this == VARIABLES || this == FILE;
		}

	}

}
