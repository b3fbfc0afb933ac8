/**
 * Creates and changes SOPS files, and the age identities that open them.
 */
@NullMarked
package dev.layeredconfig.internal.sops.write;

import org.jspecify.annotations.NullMarked;
