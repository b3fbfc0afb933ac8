/**
 * Reading the {@code layered-config.*} settings.
 */
@NullMarked
package dev.layeredconfig.internal.settings;

import org.jspecify.annotations.NullMarked;
