/**
 * A record type as a tree of fields.
 */
@NullMarked
package dev.layeredconfig.internal.schema;

import org.jspecify.annotations.NullMarked;
