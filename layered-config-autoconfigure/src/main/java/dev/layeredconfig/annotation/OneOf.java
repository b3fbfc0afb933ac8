package dev.layeredconfig.annotation;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Limits a property, or each element of it, to some values, which the IDE then offers.
 * <pre>
 * record Shop(&#64;OneOf({ "EUR", "USD" }) String currency) {}
 * </pre>
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ ElementType.RECORD_COMPONENT, ElementType.PARAMETER, ElementType.FIELD, ElementType.METHOD })
public @interface OneOf {

	/**
	 * The allowed values.
	 * @return the values, as written in configuration
	 */
	String[] value();

}
