package dev.layeredconfig.scenario;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Runs a test twice, passing it an argument for the start: one that switches the library
 * off, and one that does not mention it. The first run shows that the test expects what
 * plain Boot does.
 */
@Target(ElementType.METHOD)
@Retention(RetentionPolicy.RUNTIME)
@ParameterizedTest
@ValueSource(strings = { WithAndWithoutTheLibrary.DISABLED, WithAndWithoutTheLibrary.DORMANT })
@interface WithAndWithoutTheLibrary {

	String DISABLED = "--layered-config.enabled=false";

	String DORMANT = "--spring.application.name=dormant";

	String OPTED_IN = "--layered-config.timeout=20s";

}
