package dev.layeredconfig.annotation;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Turns on every check for a {@code @ConfigurationProperties} record or class and all
 * that it nests. Each property is required unless it has a default, is {@code @Nullable}
 * or {@code Optional}, or is a collection or map. Constraints run without
 * {@code @Validated}. Unresolved placeholders and unknown keys are problems. <pre>
 * &#64;Strict
 * &#64;ConfigurationProperties("shop")
 * record ShopProperties(&#64;NotBlank String name, &#64;DefaultValue("8") int workers) {}
 * </pre>
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ ElementType.TYPE, ElementType.METHOD })
public @interface Strict {

}
