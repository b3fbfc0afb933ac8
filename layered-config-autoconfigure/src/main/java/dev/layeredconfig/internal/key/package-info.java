/**
 * Keys, their spellings, and suggestions for misspelt ones.
 */
@NullMarked
package dev.layeredconfig.internal.key;

import org.jspecify.annotations.NullMarked;
