package dev.layeredconfig.internal.stack;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.key.Spelling;
import dev.layeredconfig.spi.Entry;

import org.springframework.boot.context.properties.source.ConfigurationPropertyCaching;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;
import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.boot.context.properties.source.IterableConfigurationPropertySource;
import org.springframework.boot.origin.OriginTrackedValue;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.env.PropertySource;
import org.springframework.util.function.SingletonSupplier;

/**
 * Finds the keys of a property source that no longer changes. Each index is built on
 * first use.
 */
final class SourceIndex {

	/**
	 * These hold the text of other sources, where a reference counts or is shadowed by
	 * itself.
	 */
	private static final Set<String> CARRIERS = Set.of("sunjavacommand", "springapplicationjson", "javatooloptions",
			"jdkjavaoptions", "javaopts");

	private final PropertySource<?> source;

	private final SingletonSupplier<List<ConfigurationPropertySource>> adapters = SingletonSupplier.of(this::adapt);

	private final SingletonSupplier<Map<String, List<Key>>> keysByFirstWord = SingletonSupplier.of(this::group);

	private final SingletonSupplier<Map<String, List<String>>> namesByFirstWord = SingletonSupplier.of(() -> contents()
		.keySet()
		.stream()
		.collect(Collectors.groupingBy((name) -> Spelling.squash(name.substring(0, Spelling.endOfSegment(name, 0))))));

	private final SingletonSupplier<Map<String, String>> templates = SingletonSupplier.of(this::findTemplates);

	private final SingletonSupplier<Set<Key>> spelledTwice = SingletonSupplier.of(this::findSpelledTwice);

	private final SingletonSupplier<ResolvedReferences> wrapped;

	SourceIndex(PropertySource<?> source) {
		this.source = source;
		this.wrapped = SingletonSupplier
			.of(() -> Objects.requireNonNullElse(ResolvedReferences.behind(source), ResolvedReferences.NONE));
	}

	/**
	 * Tells whether a value is a reference's secret that comes back to us through another
	 * library's wrapper.
	 */
	boolean isWrappedSecret(String name) {
		return this.wrapped.obtain().isSecret(name);
	}

	PropertySource<?> source() {
		return this.source;
	}

	/** Returns the values as the source keeps them; empty if it cannot list them. */
	Map<String, ?> contents() {
		return (this.source instanceof EntriesPropertySource entries) ? entries.getSource()
				: (this.source instanceof MapPropertySource map) ? map.getSource() : Map.of();
	}

	List<ConfigurationPropertySource> adapters() {
		return this.adapters.obtain();
	}

	private List<ConfigurationPropertySource> adapt() {
		List<ConfigurationPropertySource> adapted = new ArrayList<>(1);
		ConfigurationPropertySources.from(List.<PropertySource<?>>of(this.source)).forEach(adapted::add);
		ConfigurationPropertyCaching.get(adapted).enable();
		return adapted;
	}

	List<Key> keysBelow(Key prefix) {
		Map<String, List<Key>> keys = this.keysByFirstWord.obtain();
		return prefix.isEmpty() ? keys.values().stream().flatMap(List::stream).toList()
				: keys.getOrDefault(prefix.word(0), List.of()).stream().filter((key) -> key.isBelow(prefix)).toList();
	}

	Collection<String> namesStartingLike(Key prefix) {
		return prefix.isEmpty() ? contents().keySet()
				: this.namesByFirstWord.obtain().getOrDefault(prefix.word(0), List.of());
	}

	/** Tells whether a key, or one above it, is written in two spellings here. */
	boolean hasTwoSpellingsOf(Key key) {
		return IntStream.rangeClosed(1, key.size())
			.anyMatch((end) -> this.spelledTwice.obtain().contains(key.slice(0, end)));
	}

	private Set<Key> findSpelledTwice() {
		Map<Key, String> lastSegments = new HashMap<>();
		Set<Key> found = new HashSet<>();
		for (String name : contents().keySet()) {
			Key key = Key.of(name);
			for (int end = 1; end <= key.size(); end++) {
				Key prefix = key.slice(0, end);
				String last = key.slice(end - 1, end).toString();
				if (!lastSegments.computeIfAbsent(prefix, (absent) -> last).equals(last)) {
					found.add(prefix);
				}
			}
		}
		return found;
	}

	private Map<String, List<Key>> group() {
		Map<String, List<Key>> keys = new LinkedHashMap<>();
		for (ConfigurationPropertySource adapter : adapters()) {
			if (adapter instanceof IterableConfigurationPropertySource names) {
				names.stream()
					.map(Key::of)
					.filter((key) -> !key.isEmpty())
					.forEach((key) -> keys.computeIfAbsent(key.word(0), (word) -> new ArrayList<>()).add(key));
			}
		}
		return keys;
	}

	Map<String, String> templates() {
		return this.templates.obtain();
	}

	private Map<String, String> findTemplates() {
		Map<String, String> found = new LinkedHashMap<>();
		contents().forEach((name, held) -> {
			Object raw = (held instanceof OriginTrackedValue tracked) ? tracked.getValue()
					: (held instanceof Entry entry && !entry.isLiteral()) ? entry.text() : held;
			if (raw instanceof String text && text.contains("${") && !CARRIERS.contains(Spelling.squash(name))) {
				found.put(name, text);
			}
		});
		return found;
	}

}
