package dev.layeredconfig.spi;

import org.jspecify.annotations.Nullable;

/**
 * A secret to fetch.
 *
 * @param name the reference's key, or the layer's target
 * @param version the {@code version=} step or option; null for the current version
 */
public record SecretName(String name, @Nullable String version) {

	@Override
	public String toString() {
		return (this.version != null) ? this.name + "|version=" + this.version : this.name;
	}

}
