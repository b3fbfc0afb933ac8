package dev.layeredconfig.internal.bind;

import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.StreamSupport;

import dev.layeredconfig.internal.convert.BinderCustomizations;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.properties.bind.BindHandler;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.bind.PlaceholdersResolver;
import org.springframework.boot.context.properties.bind.handler.IgnoreErrorsBindHandler;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;
import org.springframework.boot.context.properties.source.MapConfigurationPropertySource;
import org.springframework.core.ResolvableType;

/**
 * One of Boot's binders, whose sources can differ from one call to the next, and in
 * nested calls.
 */
final class SwitchingBinder implements Iterable<ConfigurationPropertySource> {

	private final Binder binder;

	private List<ConfigurationPropertySource> sources = List.of();

	SwitchingBinder(BinderCustomizations customizations, PlaceholdersResolver placeholders) {
		this.binder = new Binder(this, placeholders, customizations.conversions(), customizations.editors(), null,
				null);
	}

	@Nullable Object bind(ConfigurationPropertyName name, Bindable<?> target, List<ConfigurationPropertySource> from,
			BindHandler handler, boolean create) {
		List<ConfigurationPropertySource> outer = this.sources;
		this.sources = from;
		try {
			return create ? this.binder.bindOrCreate(name, target, handler)
					: this.binder.bind(name, target, handler).orElse(null);
		}
		finally {
			this.sources = outer;
		}
	}

	/** Converts a text as the binder would, or returns null if it cannot. */
	@Nullable Object convert(String text, ResolvableType type) {
		return bind(ConfigurationPropertyName.of("text"), Bindable.of(type),
				List.of(new MapConfigurationPropertySource(Map.of("text", text))), new IgnoreErrorsBindHandler(),
				false);
	}

	/**
	 * Returns a list of the sources that a handler was given, which stays as it is when
	 * they are switched.
	 */
	List<ConfigurationPropertySource> copyOf(Iterable<ConfigurationPropertySource> given) {
		return (given == this) ? this.sources : StreamSupport.stream(given.spliterator(), false).toList();
	}

	@Override
	public Iterator<ConfigurationPropertySource> iterator() {
		return this.sources.iterator();
	}

}
