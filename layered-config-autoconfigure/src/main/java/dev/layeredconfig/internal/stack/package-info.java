/**
 * Ranked, immutable sources whose values know their origin and whether they are secret.
 */
@NullMarked
package dev.layeredconfig.internal.stack;

import org.jspecify.annotations.NullMarked;
