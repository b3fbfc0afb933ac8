package dev.layeredconfig.annotation;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Keeps an old key working, with one warning. <pre>
 * record Shop(&#64;RenamedFrom("shop.threads") int workers) {}
 * </pre>
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ ElementType.RECORD_COMPONENT, ElementType.PARAMETER, ElementType.FIELD, ElementType.METHOD })
public @interface RenamedFrom {

	/**
	 * The old key. A name without a dot lies beside the property, which is how the
	 * elements of a list or map rename theirs.
	 * @return its full name, or its name within the same object
	 */
	String value();

}
