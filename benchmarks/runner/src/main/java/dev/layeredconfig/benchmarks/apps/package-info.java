/**
 * The applications that are started. They use nothing of the library, so that each runs
 * on every class path.
 */
@NullMarked
package dev.layeredconfig.benchmarks.apps;

import org.jspecify.annotations.NullMarked;
