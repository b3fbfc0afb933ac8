package dev.layeredconfig.internal.stack;

import java.util.LinkedHashMap;

import dev.layeredconfig.internal.format.Literals;
import org.jspecify.annotations.Nullable;

import org.springframework.core.env.PropertySource;
import org.springframework.core.env.SystemEnvironmentPropertySource;

/**
 * A copy of some environment variables, with their references resolved. Boot reads
 * variables straight from the map, so wrapping the original would not do.
 */
final class VariablesPropertySource extends SystemEnvironmentPropertySource implements StandInSource {

	private final PropertySource<?> original;

	private final ResolvedReferences references;

	VariablesPropertySource(SystemEnvironmentPropertySource original, ResolvedReferences references) {
		super(original.getName(), new LinkedHashMap<>(original.getSource()));
		this.original = original;
		this.references = references;
		references.templates()
			.keySet()
			.forEach((name) -> this.source.compute(name, (key, old) -> references.get(original, key)));
	}

	@Override
	public PropertySource<?> original() {
		return this.original;
	}

	@Override
	public @Nullable Object getProperty(String name) {
		return name.startsWith(Literals.PREFIX) ? this.references.get(this.original, name) : super.getProperty(name);
	}

}
