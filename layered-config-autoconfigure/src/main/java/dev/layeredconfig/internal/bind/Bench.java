package dev.layeredconfig.internal.bind;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;

import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.bind.PlaceholdersResolver;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;

/**
 * One of Boot's binders, whose sources can be switched. Making a binder costs more than
 * most binds, so one is kept between them.
 */
final class Bench implements Iterable<ConfigurationPropertySource> {

	private final Binder binder;

	private List<ConfigurationPropertySource> sources = List.of();

	private PlaceholdersResolver placeholders = PlaceholdersResolver.NONE;

	Bench(Tools tools) {
		this.binder = new Binder(this, (raw) -> this.placeholders.resolvePlaceholders(raw), tools.conversions(),
				tools.editors(), null, null);
	}

	<T> T use(Iterable<ConfigurationPropertySource> from, PlaceholdersResolver resolver, Function<Binder, T> work) {
		List<ConfigurationPropertySource> outerSources = this.sources;
		PlaceholdersResolver outerResolver = this.placeholders;
		this.sources = copy(from);
		this.placeholders = resolver;
		try {
			return work.apply(this.binder);
		}
		finally {
			this.sources = outerSources;
			this.placeholders = outerResolver;
		}
	}

	/** Gives sources that stay as they are when this bench is switched. */
	List<ConfigurationPropertySource> copy(Iterable<ConfigurationPropertySource> from) {
		if (from == this) {
			return this.sources;
		}
		List<ConfigurationPropertySource> copy = new ArrayList<>();
		from.forEach(copy::add);
		return copy;
	}

	@Override
	public Iterator<ConfigurationPropertySource> iterator() {
		return this.sources.iterator();
	}

}
