/**
 * Finding the problems of bound objects and of stray keys.
 */
@NullMarked
package dev.layeredconfig.internal.check;

import org.jspecify.annotations.NullMarked;
