/**
 * What an application may hand to the Vault module.
 */
@NullMarked
package dev.layeredconfig.vault;

import org.jspecify.annotations.NullMarked;
