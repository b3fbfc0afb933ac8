package dev.layeredconfig.internal.stack;

import org.jspecify.annotations.Nullable;

import org.springframework.boot.env.PropertySourceInfo;
import org.springframework.boot.origin.Origin;
import org.springframework.boot.origin.OriginLookup;
import org.springframework.core.env.PropertySource;

/**
 * A property source that stands in for another, with the same name, origins and prefix.
 */
public interface StandInSource extends OriginLookup<String>, PropertySourceInfo {

	PropertySource<?> original();

	@Override
	default @Nullable Origin getOrigin(String key) {
		return OriginLookup.getOrigin(original(), key);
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
