/**
 * Measures the library beside its peers.
 */
@NullMarked
package dev.layeredconfig.benchmarks;

import org.jspecify.annotations.NullMarked;
