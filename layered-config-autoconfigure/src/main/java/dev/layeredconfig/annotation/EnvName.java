package dev.layeredconfig.annotation;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Gives a property one more variable name, read at the rank of whichever layer holds it.
 * <pre>
 * record Database(&#64;EnvName("DATABASE_URL") URI url) {}
 * </pre>
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ ElementType.RECORD_COMPONENT, ElementType.PARAMETER, ElementType.FIELD, ElementType.METHOD })
public @interface EnvName {

	/**
	 * The variable.
	 * @return its exact name
	 */
	String value();

}
