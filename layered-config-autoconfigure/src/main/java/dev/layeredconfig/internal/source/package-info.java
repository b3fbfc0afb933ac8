/**
 * One provider per local scheme.
 */
@NullMarked
package dev.layeredconfig.internal.source;

import org.jspecify.annotations.NullMarked;
