package dev.layeredconfig.annotation;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Takes another key's value, or its default, when this property is not set. <pre>
 * record Route(URI url, &#64;DefaultFrom("shop.timeout") Duration timeout) {}
 * </pre>
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ ElementType.RECORD_COMPONENT, ElementType.PARAMETER, ElementType.FIELD, ElementType.METHOD })
public @interface DefaultFrom {

	/**
	 * The other key.
	 * @return its full name
	 */
	String value();

}
