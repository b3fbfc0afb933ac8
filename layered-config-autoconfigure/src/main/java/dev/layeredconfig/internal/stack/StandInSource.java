package dev.layeredconfig.internal.stack;

import org.jspecify.annotations.Nullable;

import org.springframework.boot.env.PropertySourceInfo;
import org.springframework.boot.origin.Origin;
import org.springframework.boot.origin.OriginLookup;
import org.springframework.boot.origin.PropertySourceOrigin;
import org.springframework.core.env.PropertySource;

/**
 * A property source that stands in for another, with the same name, origins and prefix.
 */
public interface StandInSource extends OriginLookup<String>, PropertySourceInfo {

	PropertySource<?> original();

	@Override
	default @Nullable Origin getOrigin(String key) {
		Origin origin = OriginLookup.getOrigin(original(), key);
		// A value is identified by the name in its origin, and spring.application.json
		// gives its own name for all its keys.
		return (origin instanceof PropertySourceOrigin named && !named.getPropertyName().equals(key))
				? new PropertySourceOrigin(original(), key, origin) : origin;
	}

	@Override
	default @Nullable String getPrefix() {
		return (original() instanceof PropertySourceInfo info) ? info.getPrefix() : null;
	}

	@Override
	default boolean isImmutable() {
		return original() instanceof PropertySourceInfo info && info.isImmutable();
	}

}
