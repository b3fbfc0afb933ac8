package dev.layeredconfig.internal.stack;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;

import org.jspecify.annotations.Nullable;

import org.springframework.core.env.PropertySource;

/**
 * What differs between two stacks.
 */
public final class Difference {

	private final SortedMap<String, Change> changes = new TreeMap<>();

	private final NavigableSet<String> touched = new TreeSet<>();

	private boolean opaque;

	public Difference(Stack before, Stack after) {
		Map<String, Level> old = new LinkedHashMap<>();
		before.levels().forEach((level) -> old.put(level.name(), level));
		List<String> names = after.levels().stream().map(Level::name).filter(old::containsKey).toList();
		boolean reordered = !names.equals(old.keySet().stream().filter(names::contains).toList());
		Map<Object, String> candidates = new LinkedHashMap<>();
		for (Level level : after.levels()) {
			Level earlier = old.remove(level.name());
			compare(level, reordered ? null : earlier, candidates);
			if (earlier != null) {
				compare(earlier, reordered ? null : level, candidates);
			}
		}
		old.values().forEach((level) -> compare(level, null, candidates));
		for (String key : candidates.values()) {
			Change change = new Change(before.effective(key), after.effective(key));
			if (!Objects.equals(identity(change.before()), identity(change.after()))) {
				this.changes.put(key, change);
				this.touched.add(Names.squash(key));
			}
		}
	}

	private static @Nullable Object identity(@Nullable Resolved resolved) {
		return (resolved != null) ? resolved.identity() : null;
	}

	/** Collects the keys that one level holds and the other does not hold alike. */
	private void compare(Level level, @Nullable Level other, Map<Object, String> candidates) {
		Map<String, ?> contents = level.contents();
		Map<String, ?> others = (other != null) ? other.contents() : null;
		if (contents == null && isInert(level)) {
			return;
		}
		this.opaque |= contents == null;
		List<String> keys = new ArrayList<>(level.templates().keySet());
		if (contents == null || contents != others) {
			for (String key : level.keys()) {
				if (contents == null || others == null || !Objects.equals(contents.get(key), others.get(key))) {
					keys.add(key);
					this.touched.add(Names.squash(key));
				}
			}
		}
		for (String key : keys) {
			String name = level.propertyKey(key);
			candidates.putIfAbsent(Names.isPlain(name) ? Names.of(name) : name, name);
		}
	}

	private static boolean isInert(Level level) {
		return Stack.isRandom(level) || level.source() instanceof PropertySource.StubPropertySource
				|| Set.of("cachedrandom", "servletContextInitParams", "servletConfigInitParams", "jndiProperties")
					.contains(level.name());
	}

	/** Gives the keys whose effective values differ. */
	public SortedMap<String, Change> changes() {
		return this.changes;
	}

	/**
	 * Tells whether anything at or below a key may differ, even if only in its source.
	 * @param squashed the key as {@link Names#squash} gives it
	 */
	public boolean touches(String squashed) {
		String next = this.touched.ceiling(squashed);
		return this.opaque || (next != null && next.startsWith(squashed));
	}

	/**
	 * One key's values; null where it is unset.
	 */
	public record Change(@Nullable Resolved before, @Nullable Resolved after) {
	}

}
