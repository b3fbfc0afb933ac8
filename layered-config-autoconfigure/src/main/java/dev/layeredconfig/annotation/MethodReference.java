package dev.layeredconfig.annotation;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Lets a property whose type is a functional interface be set to
 * {@code com.example.Class#method}, a public static method. Whoever can set the key then
 * chooses code to run, so consider {@link OneOf} or {@link OnlyFrom} beside it. <pre>
 * record Shop(&#64;MethodReference UnaryOperator&lt;String&gt; slug) {}
 * </pre>
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ ElementType.RECORD_COMPONENT, ElementType.PARAMETER, ElementType.FIELD, ElementType.METHOD })
public @interface MethodReference {

}
