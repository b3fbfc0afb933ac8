/**
 * The commands that run in place of the application.
 */
@NullMarked
package dev.layeredconfig.internal.command;

import org.jspecify.annotations.NullMarked;
