/**
 * Makes age identities, and decides for whom a new SOPS file is encrypted.
 */
@NullMarked
package dev.layeredconfig.internal.sops.recipients;

import org.jspecify.annotations.NullMarked;
