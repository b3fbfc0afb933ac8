package dev.layeredconfig.internal.bind;

import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.properties.source.ConfigurationProperty;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;
import org.springframework.boot.context.properties.source.ConfigurationPropertyState;

/**
 * Claims to have keys below one name, and has none. Boot then visits the properties of an
 * existing object that nothing sets, even if it could not instantiate its class.
 */
record SectionConfigurationPropertySource(ConfigurationPropertyName name) implements ConfigurationPropertySource {

	@Override
	public @Nullable ConfigurationProperty getConfigurationProperty(ConfigurationPropertyName wanted) {
		return null;
	}

	@Override
	public ConfigurationPropertyState containsDescendantOf(ConfigurationPropertyName parent) {
		return parent.equals(this.name) ? ConfigurationPropertyState.PRESENT : ConfigurationPropertyState.ABSENT;
	}

}
