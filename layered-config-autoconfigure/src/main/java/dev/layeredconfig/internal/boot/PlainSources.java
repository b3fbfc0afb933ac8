package dev.layeredconfig.internal.boot;

import java.util.List;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

import dev.layeredconfig.internal.schema.PropertiesTypes;
import dev.layeredconfig.internal.settings.Settings;
import dev.layeredconfig.internal.stack.Source;
import dev.layeredconfig.internal.stack.Stack;

import org.springframework.boot.env.OriginTrackedMapPropertySource;
import org.springframework.core.env.CommandLinePropertySource;
import org.springframework.core.env.CompositePropertySource;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.env.PropertySource;
import org.springframework.core.env.SystemEnvironmentPropertySource;

/**
 * Gives a dormant application's configuration as a stack, with no effect on the
 * application. It leaves out the sources that could run code of their own when read.
 */
public final class PlainSources {

	private PlainSources() {
	}

	public static Stack of(EnvironmentSources sources, PropertiesTypes types) {
		ConfigFiles files = sources.files();
		List<Source> plain = files.environment()
			.getPropertySources()
			.stream()
			.flatMap(PlainSources::plainParts)
			.map((source) -> Source.of(BootSourceNames.describe(source, files.isImported(source.getName())), source))
			.toList();
		return new Stack(plain, types.secretKeys(), Settings.DEFAULTS.limits().forReading(), new ConcurrentHashMap<>());
	}

	private static Stream<PropertySource<?>> plainParts(PropertySource<?> source) {
		boolean springs = source.getClass().getName().matches("org\\.springframework\\.(core|boot)\\..*");
		if (source instanceof CompositePropertySource composite) {
			return composite.getPropertySources().stream().flatMap(PlainSources::plainParts);
		}
		if (springs && (source instanceof MapPropertySource || source instanceof CommandLinePropertySource)) {
			return Stream.of(source);
		}
		if (source instanceof SystemEnvironmentPropertySource variables) {
			return Stream.of(new SystemEnvironmentPropertySource(source.getName(), variables.getSource()));
		}
		// A subclass may decrypt what it serves, but its map is as the user wrote it.
		return (source instanceof MapPropertySource map)
				? Stream.of(new OriginTrackedMapPropertySource(source.getName(), map.getSource())) : Stream.empty();
	}

}
