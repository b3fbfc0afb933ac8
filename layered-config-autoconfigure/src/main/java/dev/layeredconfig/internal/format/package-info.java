/**
 * Bytes to entries with line numbers.
 */
@NullMarked
package dev.layeredconfig.internal.format;

import org.jspecify.annotations.NullMarked;
