/**
 * The configuration as it is now: generations, reload, scopes and overrides.
 */
@NullMarked
package dev.layeredconfig.internal.live;

import org.jspecify.annotations.NullMarked;
