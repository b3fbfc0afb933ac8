/**
 * Loading layers and references into a stack.
 */
@NullMarked
package dev.layeredconfig.internal.load;

import org.jspecify.annotations.NullMarked;
