/**
 * What applications call. Start at {@link dev.layeredconfig.LayeredConfig}.
 */
@NullMarked
package dev.layeredconfig;

import org.jspecify.annotations.NullMarked;
