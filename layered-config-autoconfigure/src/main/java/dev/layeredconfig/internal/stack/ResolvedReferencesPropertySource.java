package dev.layeredconfig.internal.stack;

import java.util.Arrays;
import java.util.Map;

import org.jspecify.annotations.Nullable;

import org.springframework.core.env.EnumerablePropertySource;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.env.PropertySource;

/**
 * A source with its references resolved. It shares the original's map, because Spring
 * casts some sources to {@link MapPropertySource} to add to them.
 */
final class ResolvedReferencesPropertySource extends MapPropertySource implements StandInSource {

	private final EnumerablePropertySource<?> original;

	private final ResolvedReferences references;

	ResolvedReferencesPropertySource(EnumerablePropertySource<?> original, ResolvedReferences references) {
		super(original.getName(), (original instanceof MapPropertySource map) ? map.getSource() : Map.of());
		this.original = original;
		this.references = references;
	}

	@Override
	public PropertySource<?> original() {
		return this.original;
	}

	@Override
	public @Nullable Object getProperty(String name) {
		return this.references.get(this.original, name);
	}

	@Override
	public boolean containsProperty(String name) {
		return getProperty(name) != null;
	}

	@Override
	public String[] getPropertyNames() {
		return Arrays.stream(this.original.getPropertyNames())
			.filter((name) -> !this.references.templates().containsKey(name) || containsProperty(name))
			.toArray(String[]::new);
	}

}
