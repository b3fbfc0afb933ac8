/**
 * A bookshop on the usual Spring Boot starters. It uses layered-config only under the
 * profile {@code layered}, so it also runs without the library on its class path.
 */
@NullMarked
package example.bookshop;

import org.jspecify.annotations.NullMarked;
