/**
 * A small shop service that shows every main feature.
 */
@NullMarked
package dev.layeredconfig.sample;

import org.jspecify.annotations.NullMarked;
