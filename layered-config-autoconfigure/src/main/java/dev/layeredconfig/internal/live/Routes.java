package dev.layeredconfig.internal.live;

import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

import dev.layeredconfig.internal.bind.Bound;
import dev.layeredconfig.internal.bind.Shortcut;
import dev.layeredconfig.internal.stack.Names;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.properties.source.ConfigurationPropertyName;

/** Which keys of one generation can be overridden without a bind. */
final class Routes {

	/** Keys come from callers, so there is no end to them. */
	private static final int MOST = 4096;

	private final Generation generation;

	private final Map<String, Optional<Route>> known = new ConcurrentHashMap<>();

	Routes(Generation generation) {
		this.generation = generation;
	}

	@Nullable Route find(String key) {
		Optional<Route> route = this.known.get(key);
		if (route == null) {
			route = Optional.ofNullable(search(key));
			if (this.known.size() < MOST) {
				this.known.put(key, route);
			}
		}
		return route.orElse(null);
	}

	private @Nullable Route search(String key) {
		String squashed = Names.squash(key);
		ConfigurationPropertyName name = Names.of(key);
		Route route = null;
		int index = 0;
		for (Bound bound : this.generation.bounds.values()) {
			if (bound.mayRead(squashed)) {
				return null;
			}
			if (bound.owns(name)) {
				Shortcut shortcut = this.generation.inputs.binding().shortcut(bound, name);
				if (route != null || shortcut == null) {
					return null;
				}
				route = new Route(index, shortcut);
			}
			index++;
		}
		return route;
	}

	/** The one record that reads a key, and how to change it there. */
	record Route(int index, Shortcut shortcut) {
	}

}
