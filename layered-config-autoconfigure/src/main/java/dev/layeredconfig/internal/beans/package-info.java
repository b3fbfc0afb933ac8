/**
 * Connecting an application context's beans to the configuration.
 */
@NullMarked
package dev.layeredconfig.internal.beans;

import org.jspecify.annotations.NullMarked;
