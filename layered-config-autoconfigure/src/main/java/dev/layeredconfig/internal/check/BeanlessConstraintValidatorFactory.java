package dev.layeredconfig.internal.check;

import java.lang.annotation.Annotation;

import dev.layeredconfig.internal.schema.Schema;
import jakarta.validation.ConstraintValidator;
import jakarta.validation.ConstraintValidatorFactory;

import org.springframework.beans.BeanUtils;

/**
 * Makes constraint validators without creating a bean. One that needs a bean accepts
 * every value, and has its say when Boot binds.
 */
final class BeanlessConstraintValidatorFactory implements ConstraintValidatorFactory {

	@Override
	@SuppressWarnings("unchecked")
	public <T extends ConstraintValidator<?, ?>> T getInstance(Class<T> type) {
		ConstraintValidator<Annotation, Object> lenient = (value, context) -> true;
		return Schema.needsSpring(type) ? (T) lenient : BeanUtils.instantiateClass(type);
	}

	@Override
	public void releaseInstance(ConstraintValidator<?, ?> instance) {
		// It holds nothing.
	}

}
