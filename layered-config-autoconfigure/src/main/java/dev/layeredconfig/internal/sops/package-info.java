/**
 * Decrypts SOPS files in memory.
 */
@NullMarked
package dev.layeredconfig.internal.sops;

import org.jspecify.annotations.NullMarked;
