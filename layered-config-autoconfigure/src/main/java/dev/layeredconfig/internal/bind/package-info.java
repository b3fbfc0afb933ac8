/**
 * A stack and a schema to a record, or to problems.
 */
@NullMarked
package dev.layeredconfig.internal.bind;

import org.jspecify.annotations.NullMarked;
