/**
 * Finding the keys, profiles and references that have no effect.
 */
@NullMarked
package dev.layeredconfig.internal.audit;

import org.jspecify.annotations.NullMarked;
