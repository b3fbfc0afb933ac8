package dev.layeredconfig.annotation;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Reads a type or property once, at start-up. No override applies to it, and a reload
 * holds a new value back and reports that it needs a restart. <pre>
 * record Database(&#64;Fixed URI url) {}
 * </pre>
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ ElementType.TYPE, ElementType.RECORD_COMPONENT, ElementType.PARAMETER, ElementType.FIELD,
		ElementType.METHOD })
public @interface Fixed {

}
