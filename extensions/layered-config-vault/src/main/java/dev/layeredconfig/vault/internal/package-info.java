/**
 * Vault and OpenBao, over the JDK's HTTP client.
 */
@NullMarked
package dev.layeredconfig.vault.internal;

import org.jspecify.annotations.NullMarked;
