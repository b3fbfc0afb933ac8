/**
 * The annotation processor. It knows annotations by name, so that it needs neither Spring
 * nor the library on the processor path.
 */
@NullMarked
package dev.layeredconfig.processor.internal;

import org.jspecify.annotations.NullMarked;
