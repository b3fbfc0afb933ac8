package dev.layeredconfig.internal.settings;

import java.util.List;

import dev.layeredconfig.Problem;

/**
 * What the settings say.
 *
 * @param present whether there is any setting
 * @param layers the layers, lowest first, with the one for {@code env-prefix}
 */
public record DeclaredSettings(boolean present, Settings settings, List<LayerSpec> layers, List<Problem> problems) {
}
