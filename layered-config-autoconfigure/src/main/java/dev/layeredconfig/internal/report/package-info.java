/**
 * Text, JSON, Markdown and JSON Schema.
 */
@NullMarked
package dev.layeredconfig.internal.report;

import org.jspecify.annotations.NullMarked;
