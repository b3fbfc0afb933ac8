/**
 * The application's properties types, each as a tree of keys.
 */
@NullMarked
package dev.layeredconfig.internal.schema;

import org.jspecify.annotations.NullMarked;
