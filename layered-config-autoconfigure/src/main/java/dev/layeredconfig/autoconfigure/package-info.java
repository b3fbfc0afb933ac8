/**
 * Wires the library into Spring Boot.
 */
@NullMarked
package dev.layeredconfig.autoconfigure;

import org.jspecify.annotations.NullMarked;
