package dev.layeredconfig.internal.stack;

import java.util.List;

import dev.layeredconfig.Problem;
import org.jspecify.annotations.Nullable;

/**
 * What the settings declare. Binding them costs more than most reloads, so it is kept
 * while the sources that hold them are unchanged.
 *
 * @param holders the levels that it was read from; null if placeholders reach others
 * @param present whether there is any setting
 */
record Declared(@Nullable List<Level> holders, boolean present, Settings settings, List<LayerSpec> layers,
		List<Problem> problems) {
}
