/**
 * What applications write on their {@code @ConfigurationProperties} records and classes.
 */
@NullMarked
package dev.layeredconfig.annotation;

import org.jspecify.annotations.NullMarked;
