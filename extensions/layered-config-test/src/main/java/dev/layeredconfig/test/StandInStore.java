package dev.layeredconfig.test;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Repeatable;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Gives a Spring Boot test an {@link InMemoryStore} in place of a real store. It is also
 * a bean, named after its scheme. <pre>
 * &#64;SpringBootTest
 * &#64;StandInStore(scheme = "aws-sm", secrets = "prod/db-password=test")
 * class OrderTests {}
 * </pre>
 */
@Documented
@Inherited
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
@Repeatable(StandInStore.Several.class)
public @interface StandInStore {

	/**
	 * The store to stand in for.
	 * @return its scheme
	 */
	String scheme();

	/**
	 * What it holds at the start.
	 * @return each secret as {@code name=value}
	 */
	String[] secrets() default {};

	/** Holds repeated annotations. */
	@Documented
	@Inherited
	@Retention(RetentionPolicy.RUNTIME)
	@Target(ElementType.TYPE)
	@interface Several {

		StandInStore[] value();

	}

}
