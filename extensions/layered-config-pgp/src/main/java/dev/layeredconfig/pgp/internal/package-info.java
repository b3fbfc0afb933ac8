/**
 * Unwraps SOPS data keys with PGP keys, and with SSH, post-quantum and locked age keys.
 */
@NullMarked
package dev.layeredconfig.pgp.internal;

import org.jspecify.annotations.NullMarked;
