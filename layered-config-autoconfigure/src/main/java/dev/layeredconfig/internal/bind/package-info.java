/**
 * Binding a type from a stack with Boot's binder, and noting where each value came from.
 */
@NullMarked
package dev.layeredconfig.internal.bind;

import org.jspecify.annotations.NullMarked;
