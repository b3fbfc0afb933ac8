package dev.layeredconfig.internal.stack;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;

import org.jspecify.annotations.Nullable;

import org.springframework.boot.env.PropertySourceInfo;
import org.springframework.core.env.CommandLinePropertySource;
import org.springframework.core.env.CompositePropertySource;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.env.PropertySource;

/** Takes snapshots of the kinds of property source that Spring has. */
final class Contents {

	private Contents() {
	}

	/** Gives what a source holds, if that can be had without running its code. */
	static @Nullable Map<String, ?> of(PropertySource<?> source) {
		if (source instanceof LayerSource layer) {
			return layer.getSource();
		}
		if (source instanceof MapPropertySource map) {
			// Spring Cloud serves bootstrap.yml from a subclass whose map lacks it.
			if (map.getClass().getName().startsWith("org.springframework.cloud.")
					&& map.getPropertyNames().length != map.getSource().size()) {
				return null;
			}
			return (source instanceof PropertySourceInfo info && info.isImmutable()) ? map.getSource()
					: copy(map.getSource());
		}
		Map<String, Object> contents = new LinkedHashMap<>();
		if (source instanceof CommandLinePropertySource<?> arguments) {
			for (String key : arguments.getPropertyNames()) {
				contents.put(key, Objects.requireNonNullElse(arguments.getProperty(key), ""));
			}
			return contents;
		}
		if (source instanceof CompositePropertySource composite) {
			for (PropertySource<?> part : composite.getPropertySources()) {
				Map<String, ?> ofPart = of(part);
				if (ofPart == null) {
					return null;
				}
				ofPart.forEach(contents::putIfAbsent);
			}
			return contents;
		}
		return null;
	}

	/** System properties can have keys that are not text. */
	private static Map<String, ?> copy(Map<?, ?> map) {
		Map<String, Object> copy = new HashMap<>(map.size() * 2);
		for (Map.Entry<?, ?> each : map.entrySet()) {
			if (each.getKey() instanceof String key) {
				copy.put(key, each.getValue());
			}
		}
		return copy;
	}

}
