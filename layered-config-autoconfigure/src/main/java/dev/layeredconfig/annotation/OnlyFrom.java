package dev.layeredconfig.annotation;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Limits where a type's or property's values may come from, following placeholders and
 * references to their end. Defaults and test properties always pass. <pre>
 * record Database(&#64;OnlyFrom({ "sops", "aws-sm" }) Secret password) {}
 * </pre>
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ ElementType.TYPE, ElementType.RECORD_COMPONENT, ElementType.PARAMETER, ElementType.FIELD,
		ElementType.METHOD })
public @interface OnlyFrom {

	/**
	 * The allowed schemes. Plain variables count as {@code env}, and application files as
	 * {@code file}.
	 * @return the schemes
	 */
	String[] value();

}
