/**
 * Creates and changes SOPS files.
 */
@NullMarked
package dev.layeredconfig.internal.sops.write;

import org.jspecify.annotations.NullMarked;
