/**
 * The current generation, how it is replaced, and its readers.
 */
@NullMarked
package dev.layeredconfig.internal.live;

import org.jspecify.annotations.NullMarked;
