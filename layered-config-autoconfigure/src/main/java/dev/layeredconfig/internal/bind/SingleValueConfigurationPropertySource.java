package dev.layeredconfig.internal.bind;

import dev.layeredconfig.internal.stack.Value;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.properties.source.ConfigurationProperty;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;
import org.springframework.boot.context.properties.source.ConfigurationPropertyState;
import org.springframework.boot.origin.Origin;

/**
 * Serves one value under another key than its own, such as an old key's value under the
 * new key.
 */
record SingleValueConfigurationPropertySource(ConfigurationPropertyName name,
		Value value) implements ConfigurationPropertySource, Origin {

	@Override
	public @Nullable ConfigurationProperty getConfigurationProperty(ConfigurationPropertyName wanted) {
		return wanted.equals(this.name) ? new ConfigurationProperty(this.name, this.value.served(), this) : null;
	}

	@Override
	public ConfigurationPropertyState containsDescendantOf(ConfigurationPropertyName parent) {
		return ConfigurationPropertyState.ABSENT;
	}

	@Override
	public String toString() {
		return this.value.origin();
	}

}
