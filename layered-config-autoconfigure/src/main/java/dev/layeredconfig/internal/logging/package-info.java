/**
 * Masking secrets in Logback, in Log4j2, and in the output of a failed start.
 */
@NullMarked
package dev.layeredconfig.internal.logging;

import org.jspecify.annotations.NullMarked;
