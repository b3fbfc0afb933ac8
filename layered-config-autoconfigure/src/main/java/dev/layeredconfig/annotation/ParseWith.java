package dev.layeredconfig.annotation;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

import org.springframework.core.convert.converter.Converter;

/**
 * Parses a property's text with the first of some converters that neither throws nor
 * returns null. On a collection or map, converters that yield the element type parse each
 * element. <pre>
 * record Sale(&#64;ParseWith({ IsoDate.class, GermanDate.class }) LocalDate ends) {}
 * </pre>
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ ElementType.RECORD_COMPONENT, ElementType.PARAMETER, ElementType.FIELD, ElementType.METHOD })
public @interface ParseWith {

	/**
	 * The converters.
	 * @return classes with a constructor that takes nothing
	 */
	Class<? extends Converter<String, ?>>[] value();

}
