package dev.layeredconfig.internal.bind;

import java.lang.annotation.Annotation;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;

import dev.layeredconfig.internal.schema.Field;
import dev.layeredconfig.internal.schema.Shape;
import dev.layeredconfig.internal.stack.Names;
import jakarta.validation.ConstraintViolation;
import jakarta.validation.ElementKind;
import jakarta.validation.NoProviderFoundException;
import jakarta.validation.Path;
import jakarta.validation.ValidationException;
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.Min;
import jakarta.validation.metadata.BeanDescriptor;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.validation.MessageInterpolatorFactory;
import org.springframework.context.ApplicationContext;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.util.ObjectUtils;
import org.springframework.validation.beanvalidation.LocalValidatorFactoryBean;

/**
 * Jakarta constraints. The only class here that needs that API.
 */
final class Constraints {

	private final LocalValidatorFactoryBean validator;

	private Constraints(LocalValidatorFactoryBean validator) {
		this.validator = validator;
	}

	/** Builds the validator as Boot does, or nothing if there is no provider. */
	static Optional<Constraints> create(@Nullable ApplicationContext context) {
		try {
			LocalValidatorFactoryBean validator = new LocalValidatorFactoryBean();
			if (context != null) {
				validator.setApplicationContext(context);
			}
			validator.setMessageInterpolator(new MessageInterpolatorFactory(context).getObject());
			validator.afterPropertiesSet();
			return Optional.of(new Constraints(validator));
		}
		catch (NoProviderFoundException ex) {
			return Optional.empty();
		}
	}

	/** Checks an object, or if it could not be made, those of its values that could. */
	void check(Frame frame, Findings findings) {
		Object result = ObjectUtils.unwrapOptional(frame.result);
		try {
			if (result != null) {
				report(frame, this.validator.validate(result), findings);
				return;
			}
			for (Frame child : frame.failed ? frame.children : List.<Frame>of()) {
				Field field = child.field;
				if (field != null && !child.failed && (child.result != null || field.defaults() == null)) {
					boolean unset = child.result == null && field.component().getType().isPrimitive();
					Object value = unset
							? java.lang.reflect.Array
								.get(java.lang.reflect.Array.newInstance(field.component().getType(), 1), 0)
							: child.result;
					report(frame,
							standard().validateValue(frame.shape.type().toClass(), field.component().getName(), value),
							findings);
				}
			}
		}
		catch (ValidationException ex) {
			findings.invalid(frame, "cannot be validated: "
					+ findings.safe(frame, String.valueOf(NestedExceptionUtils.getMostSpecificCause(ex).getMessage())));
		}
	}

	/** Spring's adapter does not declare that a value may be null. */
	private jakarta.validation.Validator standard() {
		return this.validator;
	}

	private static void report(Frame frame, Set<? extends ConstraintViolation<?>> violations, Findings findings) {
		violations.stream()
			.sorted(Comparator.comparing((violation) -> violation.getPropertyPath() + violation.getMessage()))
			.forEach((violation) -> {
				Frame at = frame;
				String rest = "";
				for (Path.Node node : violation.getPropertyPath()) {
					for (String step : steps(node)) {
						Frame next = rest.isEmpty() ? child(at, step) : null;
						rest = (next != null) ? rest : Names.join(rest, step);
						at = (next != null) ? next : at;
					}
				}
				boolean unset = rest.isEmpty() && at.result == null && at.resolved == null;
				boolean derived = !rest.isEmpty() && at.resolved == null;
				String message = (derived ? rest + " " : "") + message(violation, derived ? frame : at, findings);
				if (unset && violation.getInvalidValue() == null) {
					findings.missing(at, message);
				}
				else {
					findings.invalid(at, message);
				}
			});
	}

	private static List<String> steps(Path.Node node) {
		List<String> steps = new ArrayList<>(2);
		Object element = (node.getIndex() != null) ? node.getIndex() : node.getKey();
		if (element != null) {
			steps.add("[" + element + "]");
		}
		if (node.getKind() == ElementKind.PROPERTY) {
			steps.add(node.getName());
		}
		return steps;
	}

	private static @Nullable Frame child(Frame frame, String step) {
		if (frame.shape instanceof Shape.Fields record) {
			return frame.child(record.named(step));
		}
		return frame.children.stream()
			.filter((child) -> Names.squash(child.name.subName(frame.name.getNumberOfElements()).toString())
				.equals(Names.squash(step)))
			.findFirst()
			.orElse(null);
	}

	private static String message(ConstraintViolation<?> violation, Frame frame, Findings findings) {
		String template = violation.getMessageTemplate();
		Annotation constraint = violation.getConstraintDescriptor().getAnnotation();
		if (constraint instanceof Max max
				&& violation.getMessage().equals("must be less than or equal to " + max.value())) {
			return "must be at most " + max.value();
		}
		if (constraint instanceof Min min
				&& violation.getMessage().equals("must be greater than or equal to " + min.value())) {
			return "must be at least " + min.value();
		}
		// The standard messages quote no value, and cleaning them could only garble them.
		return template.startsWith("{jakarta.validation.constraints.") ? findings.withoutSecrets(violation.getMessage())
				: findings.safe(frame, violation.getMessage());
	}

	/** Tells whether each of a record's constraints concerns one component alone. */
	boolean areIndependent(Shape.Fields record) {
		BeanDescriptor bean = this.validator.getConstraintsForClass(record.type().toClass());
		return !bean.hasConstraints() && bean.getConstrainedProperties()
			.stream()
			.allMatch((property) -> record.named(property.getPropertyName()) != null);
	}

	boolean constrains(Field field) {
		jakarta.validation.metadata.PropertyDescriptor property = this.validator
			.getConstraintsForClass(field.component().getDeclaringRecord())
			.getConstraintsForProperty(field.component().getName());
		return property != null && property.hasConstraints();
	}

	boolean accepts(Object record, Field field) {
		return this.validator.validateProperty(record, field.component().getName()).isEmpty();
	}

}
