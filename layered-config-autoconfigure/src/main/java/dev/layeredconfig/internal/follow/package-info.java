/**
 * Passes changes on to connection pools, SSL bundles and loggers.
 */
@NullMarked
package dev.layeredconfig.internal.follow;

import org.jspecify.annotations.NullMarked;
