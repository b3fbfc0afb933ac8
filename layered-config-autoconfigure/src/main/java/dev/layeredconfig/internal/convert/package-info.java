/**
 * Turning text into the types that Boot does not convert, and saying why that failed.
 */
@NullMarked
package dev.layeredconfig.internal.convert;

import org.jspecify.annotations.NullMarked;
