package dev.layeredconfig.internal.check;

import java.lang.annotation.Annotation;
import java.lang.reflect.Constructor;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

import dev.layeredconfig.internal.bind.BindNode;
import dev.layeredconfig.internal.bind.ProblemCollector;
import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.key.Spelling;
import dev.layeredconfig.internal.schema.ClassProperty;
import dev.layeredconfig.internal.schema.Shape;
import dev.layeredconfig.internal.schema.Shape.Field;
import jakarta.validation.ConstraintViolation;
import jakarta.validation.ElementKind;
import jakarta.validation.NoProviderFoundException;
import jakarta.validation.Path;
import jakarta.validation.ValidationException;
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.Min;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.validation.MessageInterpolatorFactory;
import org.springframework.context.ApplicationContext;
import org.springframework.core.KotlinDetector;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.util.ObjectUtils;
import org.springframework.validation.Validator;
import org.springframework.validation.beanvalidation.LocalValidatorFactoryBean;

/**
 * Checks Jakarta constraints. That API is optional, so this class is loaded only if it is
 * present.
 */
final class Constraints {

	private static final Pattern WITHOUT_MAXIMUM = Pattern
		.compile("(size |length |)must be between (-?\\d+) and (" + Integer.MAX_VALUE + "|" + Long.MAX_VALUE + ")");

	private final LocalValidatorFactoryBean factory;

	private final jakarta.validation.Validator validator;

	private Constraints(LocalValidatorFactoryBean factory, jakarta.validation.Validator validator) {
		this.factory = factory;
		this.validator = validator;
	}

	/** Builds the validator as Boot does, or nothing if there is no provider. */
	static Optional<Constraints> create(@Nullable ApplicationContext context) {
		try {
			LocalValidatorFactoryBean validator = new LocalValidatorFactoryBean();
			if (context != null) {
				validator.setApplicationContext(context);
			}
			validator.setMessageInterpolator(
					new MessageInterpolatorFactory((context != null) ? new EarlyMessageSource(context) : null)
						.getObject());
			validator.afterPropertiesSet();
			return Optional.of(new Constraints(validator, validator));
		}
		catch (NoProviderFoundException ex) {
			return Optional.empty();
		}
	}

	Constraints withoutBeans() {
		return new Constraints(this.factory,
				this.factory.usingContext()
					.constraintValidatorFactory(new BeanlessConstraintValidatorFactory())
					.getValidator());
	}

	Validator validator() {
		return this.factory;
	}

	boolean areMetBy(Object object) {
		return this.validator.validate(object).isEmpty();
	}

	/** Checks an object or, if it could not be made, those of its values that could. */
	void check(BindNode node, ProblemCollector problems) {
		Object result = ObjectUtils.unwrapOptional(node.outcome().result());
		try {
			if (result != null) {
				report(node, this.validator.validate(result), problems);
			}
			if (node.outcome().strict()) {
				checkParameters(node, problems);
			}
			for (BindNode each : (result == null && node.outcome().failed()) ? node.outcome().children()
					: List.<BindNode>of()) {
				BindNode.Outcome child = each.outcome();
				Field field = child.field();
				if (field != null && isSettled(child, field)) {
					report(node, validateValue(node.outcome().shape().type().toClass(), field.declaration().name(),
							valueOf(child, field.declaredType())), problems);
				}
			}
		}
		catch (ValidationException ex) {
			problems.invalid(node, "cannot be validated: "
					+ problems.scrub(node, String.valueOf(NestedExceptionUtils.getMostSpecificCause(ex).getMessage())));
		}
	}

	/** Tells whether an object would get the node's result, and not a default. */
	private static boolean isSettled(BindNode.Outcome node, Field field) {
		return !node.failed() && (node.result() != null || (field.defaults() == null && !node.preset()));
	}

	private static @Nullable Object valueOf(BindNode.Outcome node, Class<?> type) {
		return (node.result() != null) ? node.result() : Field.zeroOf(type);
	}

	/**
	 * Checks the constraints on a constructor's parameters, which is where Kotlin and
	 * most constructor-bound classes have them. A record's stand on its fields too.
	 */
	private void checkParameters(BindNode node, ProblemCollector problems) {
		if (!(node.outcome().shape() instanceof Shape.Fields object) || object.constructor() == null
				|| (object.type().toClass().isRecord() && !KotlinDetector.isKotlinType(object.type().toClass()))) {
			return;
		}
		Constructor<?> constructor = Objects.requireNonNull(object.constructor());
		List<Field> fields = object.fields().subList(0, constructor.getParameterCount());
		@Nullable Object[] arguments = new Object[fields.size()];
		for (int i = 0; i < arguments.length; i++) {
			BindNode child = node.child(fields.get(i));
			Class<?> type = fields.get(i).declaredType();
			arguments[i] = (child != null) ? valueOf(child.outcome(), type) : Field.zeroOf(type);
		}
		report(node,
				this.validator.forExecutables()
					.validateConstructorParameters(constructor, arguments)
					.stream()
					.filter((violation) -> {
						BindNode child = node.child(fields.get(parameterOf(violation)));
						return child != null && isSettled(child.outcome(), fields.get(parameterOf(violation)));
					})
					.collect(Collectors.toSet()),
				problems);
	}

	private static int parameterOf(ConstraintViolation<?> violation) {
		for (Path.Node step : violation.getPropertyPath()) {
			if (step.getKind() == ElementKind.PARAMETER) {
				return step.as(Path.ParameterNode.class).getParameterIndex();
			}
		}
		return 0;
	}

	void checkProperty(Class<?> owner, ClassProperty property, BindNode node, ProblemCollector problems) {
		for (ConstraintViolation<?> violation : validateValue(owner, property.name(),
				valueOf(node.outcome(), property.type().toClass()))) {
			report(node, "", violation, message(violation, node, problems), problems);
		}
	}

	private Set<? extends ConstraintViolation<?>> validateValue(Class<?> owner, String property,
			@Nullable Object value) {

		return (this.validator.getConstraintsForClass(owner).getConstraintsForProperty(property) != null)
				? this.validator.validateValue(owner, property, value) : Set.of();
	}

	private static void report(BindNode node, Set<? extends ConstraintViolation<?>> violations,
			ProblemCollector problems) {
		violations.stream()
			.sorted(Comparator.comparing((violation) -> violation.getPropertyPath() + violation.getMessage()))
			.forEach((violation) -> {
				// Follow the path as far as there are nodes for it.
				BindNode at = node;
				String rest = "";
				for (String step : steps(violation.getPropertyPath())) {
					BindNode next = rest.isEmpty() ? child(at, step) : null;
					rest = (next != null) ? rest : Spelling.join(rest, step);
					at = (next != null) ? next : at;
				}
				boolean derived = !rest.isEmpty() && at.outcome().resolved() == null;
				String message = (derived ? rest + " " : "") + message(violation, derived ? node : at, problems);
				report(at, rest, violation, message, problems);
			});
	}

	private static void report(BindNode at, String rest, ConstraintViolation<?> violation, String message,
			ProblemCollector problems) {
		if (rest.isEmpty() && at.outcome().result() == null && at.outcome().resolved() == null
				&& violation.getInvalidValue() == null) {
			problems.missing(at, message);
		}
		else {
			problems.invalid(at, message);
		}
	}

	private static List<String> steps(Path path) {
		List<String> steps = new ArrayList<>();
		for (Path.Node node : path) {
			Object element = (node.getIndex() != null) ? node.getIndex() : node.getKey();
			if (element != null) {
				steps.add("[" + element + "]");
			}
			if (node.getKind() == ElementKind.PROPERTY || node.getKind() == ElementKind.PARAMETER) {
				steps.add(node.getName());
			}
		}
		return steps;
	}

	private static @Nullable BindNode child(BindNode node, String step) {
		BindNode.Outcome parent = node.outcome();
		return (parent.shape() instanceof Shape.Fields record) ? node.child(record.named(step))
				: parent.children()
					.stream()
					.filter((child) -> child.outcome().key().from(parent.key().size()).hasSameLetters(Key.of(step)))
					.max(Comparator.comparing(
							(child) -> child.outcome().key().from(parent.key().size()).inBrackets().equals(step)))
					.orElse(null);
	}

	private static String message(ConstraintViolation<?> violation, BindNode node, ProblemCollector problems) {
		Annotation constraint = violation.getConstraintDescriptor().getAnnotation();
		if (constraint instanceof Max max
				&& violation.getMessage().equals("must be less than or equal to " + max.value())) {
			return "must be at most " + max.value();
		}
		if (constraint instanceof Min min
				&& violation.getMessage().equals("must be greater than or equal to " + min.value())) {
			return "must be at least " + min.value();
		}
		// A constraint with no maximum of its own has that of its number type.
		Matcher open = WITHOUT_MAXIMUM.matcher(violation.getMessage());
		if (open.matches()) {
			return open.group(1) + "must be at least " + open.group(2);
		}
		// The standard messages quote no value, and scrubbing could only garble them.
		return violation.getMessageTemplate().startsWith("{jakarta.validation.constraints.")
				? problems.mask(violation.getMessage()) : problems.scrub(node, violation.getMessage());
	}

}
