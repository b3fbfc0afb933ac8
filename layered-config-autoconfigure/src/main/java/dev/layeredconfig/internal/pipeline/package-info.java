/**
 * The one function from inputs to a candidate generation.
 */
@NullMarked
package dev.layeredconfig.internal.pipeline;

import org.jspecify.annotations.NullMarked;
