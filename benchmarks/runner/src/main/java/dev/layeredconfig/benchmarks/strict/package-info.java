/**
 * An application that needs the library. It stands apart, so that no other scans it.
 */
@NullMarked
package dev.layeredconfig.benchmarks.strict;

import org.jspecify.annotations.NullMarked;
