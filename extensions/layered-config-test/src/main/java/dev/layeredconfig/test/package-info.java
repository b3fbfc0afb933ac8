/**
 * Test support: overrides for one test, in-memory stores, and the offline check.
 */
@NullMarked
package dev.layeredconfig.test;

import org.jspecify.annotations.NullMarked;
