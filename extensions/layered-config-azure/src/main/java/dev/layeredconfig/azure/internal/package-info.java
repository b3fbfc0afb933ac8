/**
 * Key Vault's secrets and keys, over its REST interface with Azure's credentials.
 */
@NullMarked
package dev.layeredconfig.azure.internal;

import org.jspecify.annotations.NullMarked;
