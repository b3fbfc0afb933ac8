package dev.layeredconfig.annotation;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Makes a property required when a sibling has a given value, and optional otherwise.
 * <pre>
 * record Tls(boolean enabled, &#64;RequiredIf(field = "enabled", is = "true") Path keyStore) {}
 * </pre>
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ ElementType.RECORD_COMPONENT, ElementType.PARAMETER, ElementType.FIELD, ElementType.METHOD })
public @interface RequiredIf {

	/**
	 * The sibling.
	 * @return its Java name, or its dashed form
	 */
	String field();

	/**
	 * The sibling's values that make this property required.
	 * @return the values, as written in configuration
	 */
	String[] is();

}
