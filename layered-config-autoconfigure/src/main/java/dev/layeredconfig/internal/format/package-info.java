/**
 * Parses configuration files into entries that know their line numbers.
 */
@NullMarked
package dev.layeredconfig.internal.format;

import org.jspecify.annotations.NullMarked;
