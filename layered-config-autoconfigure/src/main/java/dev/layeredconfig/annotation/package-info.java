/**
 * What applications write on their {@code @ConfigurationProperties} records.
 */
@NullMarked
package dev.layeredconfig.annotation;

import org.jspecify.annotations.NullMarked;
