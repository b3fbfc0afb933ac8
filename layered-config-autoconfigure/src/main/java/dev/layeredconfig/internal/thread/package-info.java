/**
 * Threads for work that must not hold up its caller.
 */
@NullMarked
package dev.layeredconfig.internal.thread;

import org.jspecify.annotations.NullMarked;
