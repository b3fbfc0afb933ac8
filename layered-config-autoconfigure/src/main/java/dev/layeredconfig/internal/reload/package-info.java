/**
 * When to run the pipeline again: reloads, their triggers, and runtime overrides.
 */
@NullMarked
package dev.layeredconfig.internal.reload;

import org.jspecify.annotations.NullMarked;
