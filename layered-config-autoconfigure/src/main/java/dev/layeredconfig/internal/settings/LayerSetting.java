package dev.layeredconfig.internal.settings;

import java.util.Map;

import org.jspecify.annotations.Nullable;

/**
 * One entry of {@code layered-config.layers}, as written.
 *
 * @param location Where the layer is: [optional:]scheme:target[?option=value].
 * @param optional Whether a layer that is not found is left out.
 * @param prefix Key under which the layer is mounted.
 * @param map Keys to rename, from the layer's name to the new one.
 * @param secret Whether the layer's values are masked. The default depends on the scheme.
 * @param aboveEnv Whether the layer ranks above plain environment variables.
 * @param ignoreEmpty Whether empty values count as unset.
 * @param format Format of the file or secret, where its name does not tell.
 * @param typed Whether the last segment of a variable's name gives its type.
 * @param version Version of the secret.
 */
public record LayerSetting(@Nullable String location, @Nullable Boolean optional, @Nullable String prefix,
		@Nullable Map<String, String> map, @Nullable Boolean secret, @Nullable Boolean aboveEnv,
		@Nullable Boolean ignoreEmpty, @Nullable String format, @Nullable Boolean typed, @Nullable String version) {

	// This record exists for the IDE. Layers are read key by key, as schemes add options.

}
