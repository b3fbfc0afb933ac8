/**
 * Spring Cloud's refresh and bootstrap context.
 */
@NullMarked
package dev.layeredconfig.internal.cloud;

import org.jspecify.annotations.NullMarked;
