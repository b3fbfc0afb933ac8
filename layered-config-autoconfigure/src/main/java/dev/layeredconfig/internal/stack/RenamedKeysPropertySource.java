package dev.layeredconfig.internal.stack;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

import org.jspecify.annotations.Nullable;

import org.springframework.boot.origin.Origin;
import org.springframework.core.env.EnumerablePropertySource;
import org.springframework.core.env.PropertySource;

/** Lists some of a source's keys under other names. The old names are still answered. */
final class RenamedKeysPropertySource extends EnumerablePropertySource<EnumerablePropertySource<?>>
		implements StandInSource {

	private final Map<String, String> newNames;

	private final Map<String, String> oldNames = new HashMap<>();

	RenamedKeysPropertySource(EnumerablePropertySource<?> original, Map<String, String> newNames) {
		super(original.getName(), original);
		this.newNames = newNames;
		newNames.forEach((old, name) -> this.oldNames.put(name, old));
	}

	String newName(String name) {
		return this.newNames.getOrDefault(name, name);
	}

	String oldName(String name) {
		return this.oldNames.getOrDefault(name, name);
	}

	@Override
	public PropertySource<?> original() {
		return this.source;
	}

	@Override
	public String[] getPropertyNames() {
		return Arrays.stream(this.source.getPropertyNames()).map(this::newName).toArray(String[]::new);
	}

	@Override
	public @Nullable Object getProperty(String name) {
		return this.source.getProperty(oldName(name));
	}

	@Override
	public @Nullable Origin getOrigin(String name) {
		return StandInSource.super.getOrigin(oldName(name));
	}

}
