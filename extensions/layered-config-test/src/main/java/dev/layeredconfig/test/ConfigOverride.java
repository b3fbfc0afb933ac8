package dev.layeredconfig.test;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

import org.junit.jupiter.api.extension.ExtendWith;

/**
 * Overrides values for one test, or each test of a class, in the context that it shares
 * with other tests. They hold on the test's own thread, {@code @BeforeEach} and
 * {@code @AfterEach} included, so tests may run in parallel. <pre>
 * &#64;Test
 * &#64;ConfigOverride("shop.discount=50")
 * void pricesAreHalved() {}
 * </pre>
 */
@Documented
@Inherited
@Retention(RetentionPolicy.RUNTIME)
@Target({ ElementType.TYPE, ElementType.METHOD })
@ExtendWith(OverrideScopes.class)
public @interface ConfigOverride {

	/**
	 * The overrides. A method's win over its class's, and those over a superclass's or an
	 * enclosing class's.
	 * @return each as {@code key=value}, where the value is plain text
	 */
	String[] value();

}
