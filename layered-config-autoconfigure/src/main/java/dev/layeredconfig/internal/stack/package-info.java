/**
 * Locations, their order and concurrent loading; where each value came from, and whether
 * it is secret.
 */
@NullMarked
package dev.layeredconfig.internal.stack;

import org.jspecify.annotations.NullMarked;
