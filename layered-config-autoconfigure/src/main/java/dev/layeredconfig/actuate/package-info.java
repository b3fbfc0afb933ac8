/**
 * The actuator's view of the configuration.
 */
@NullMarked
package dev.layeredconfig.actuate;

import org.jspecify.annotations.NullMarked;
