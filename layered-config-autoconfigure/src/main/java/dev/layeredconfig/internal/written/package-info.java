/**
 * Finding where Boot would give a strict type another key or value than was written.
 */
@NullMarked
package dev.layeredconfig.internal.written;

import org.jspecify.annotations.NullMarked;
