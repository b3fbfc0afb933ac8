package dev.layeredconfig.spi;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Where a layer is, with placeholders resolved. The options that every layer has
 * ({@code prefix}, {@code map.*}, {@code secret}, {@code above-env},
 * {@code ignore-empty}) are applied for the provider.
 *
 * @param scheme what comes before the first colon
 * @param target what comes after it, up to the options
 * @param options the options by name
 */
public record Location(String scheme, String target, Map<String, String> options) {

	public Location {
		options = Collections.unmodifiableMap(new LinkedHashMap<>(options));
	}

	@Override
	public String toString() {
		return this.scheme + ":" + this.target;
	}

}
