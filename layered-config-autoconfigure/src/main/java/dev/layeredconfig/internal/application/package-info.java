/**
 * One application's configuration, from its start to its end.
 */
@NullMarked
package dev.layeredconfig.internal.application;

import org.jspecify.annotations.NullMarked;
