/**
 * Finds, fetches and transforms references.
 */
@NullMarked
package dev.layeredconfig.internal.reference;

import org.jspecify.annotations.NullMarked;
