/**
 * What extensions implement. Each of the four interfaces is found through
 * {@code META-INF/spring.factories}, created once per application, called from several
 * threads, and closed with the application if it is {@link java.lang.AutoCloseable}.
 */
@NullMarked
package dev.layeredconfig.spi;

import org.jspecify.annotations.NullMarked;
