/**
 * Reading and writing the {@code Environment}, and all that depends on Boot's version.
 */
@NullMarked
package dev.layeredconfig.internal.boot;

import org.jspecify.annotations.NullMarked;
