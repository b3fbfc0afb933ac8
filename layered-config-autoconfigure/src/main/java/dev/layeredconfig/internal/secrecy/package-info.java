/**
 * Masking secrets in text.
 */
@NullMarked
package dev.layeredconfig.internal.secrecy;

import org.jspecify.annotations.NullMarked;
