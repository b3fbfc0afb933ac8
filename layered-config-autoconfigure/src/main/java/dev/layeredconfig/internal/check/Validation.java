package dev.layeredconfig.internal.check;

import java.lang.reflect.AnnotatedElement;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;

import dev.layeredconfig.internal.bind.BindNode;
import dev.layeredconfig.internal.bind.ProblemCollector;
import dev.layeredconfig.internal.convert.BinderCustomizations;
import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.schema.ClassProperty;
import dev.layeredconfig.internal.schema.Schema;
import dev.layeredconfig.internal.schema.Shape;
import org.jspecify.annotations.Nullable;

import org.springframework.core.NestedExceptionUtils;
import org.springframework.util.ClassUtils;
import org.springframework.util.ObjectUtils;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.validation.BeanPropertyBindingResult;
import org.springframework.validation.FieldError;
import org.springframework.validation.ObjectError;
import org.springframework.validation.Validator;

/** Runs the validators that Boot would, on every part of an object that could be made. */
final class Validation {

	private static final Pattern ANNOTATED_ARGUMENT = Pattern.compile("(<|, )@");

	private static final Pattern NO_CONSTRAINT = Pattern
		.compile("java\\.|org\\.springframework\\.|org\\.jspecify\\.|dev\\.layeredconfig\\.annotation\\.");

	/**
	 * Building a validator takes longer than all the rest, so records without constraints
	 * go without.
	 */
	private static final ClassValue<Boolean> CONSTRAINED = new ClassValue<>() {
		@Override
		protected Boolean computeValue(Class<?> type) {
			return mayHaveConstraints(type);
		}
	};

	private final @Nullable Validator applicationsValidator;

	private final SingletonSupplier<Optional<Constraints>> constraints;

	Validation(BinderCustomizations customizations) {
		this.applicationsValidator = customizations.validator();
		this.constraints = SingletonSupplier
			.of(() -> ClassUtils.isPresent("jakarta.validation.Validator", Validation.class.getClassLoader())
					? Constraints.create(customizations.context()) : Optional.empty());
	}

	private Validation(@Nullable Validator applicationsValidator, Supplier<Optional<Constraints>> constraints) {
		this.applicationsValidator = applicationsValidator;
		this.constraints = SingletonSupplier.of(constraints);
	}

	/**
	 * Returns a validation that leaves out the constraints whose validators need beans.
	 */
	Validation withoutBeans() {
		return new Validation(this.applicationsValidator,
				() -> this.constraints.obtain().map((all) -> all.withoutBeans()));
	}

	private static boolean mayHaveConstraints(Class<?> type) {
		return !type.isRecord() || type.getInterfaces().length > 0
				|| Arrays.stream(type.getRecordComponents())
					.anyMatch((component) -> component.getGenericType() != component.getType()
							&& ANNOTATED_ARGUMENT.matcher(component.getAnnotatedType().toString()).find())
				|| Stream.of(new AnnotatedElement[] { type }, type.getDeclaredFields(), type.getDeclaredMethods())
					.flatMap(Arrays::stream)
					.flatMap((element) -> Arrays.stream(element.getAnnotations()))
					.anyMatch(
							(annotation) -> !NO_CONSTRAINT.matcher(annotation.annotationType().getName()).lookingAt());
	}

	void check(BindNode root, ProblemCollector problems) {
		boolean failed = root.outcome().failed();
		for (BindNode node : root.all()) {
			BindNode.Outcome outcome = node.outcome();
			if (isConstrained(node, failed)) {
				checkConstraints(node, problems);
			}
			Object result = ObjectUtils.unwrapOptional(outcome.result());
			if (result != null && this.applicationsValidator != null) {
				check(this.applicationsValidator, node, result, problems);
			}
			if (node == root && result instanceof Validator own) {
				check(own, node, result, problems);
			}
		}
	}

	/**
	 * Without {@code @Strict}, a sound root cascades by {@code @Valid} alone, as under
	 * Boot.
	 */
	private static boolean isConstrained(BindNode node, boolean rootFailed) {
		BindNode.Outcome outcome = node.outcome();
		Class<?> type = outcome.shape().type().toClass();
		boolean object = outcome.shape() instanceof Shape.Fields
				|| (outcome.shape() instanceof Shape.Opaque && type != Object.class);
		return object && outcome.validated() && (node.isRoot() || outcome.strict() || rootFailed)
				&& ((node.isRoot() && !outcome.strict()) || CONSTRAINED.get(type));
	}

	private void checkConstraints(BindNode node, ProblemCollector problems) {
		this.constraints.obtain().ifPresentOrElse((present) -> present.check(node, problems), () -> {
			if (node.outcome().strict() && node.outcome().shape() instanceof Shape.Fields) {
				problems.warn(
						"Constraints on strict types are not checked without a validator; add spring-boot-starter-validation");
			}
		});
	}

	/** Returns the test that another record in a node's place must pass. */
	Predicate<Object> constraintsOf(BindNode node) {
		Constraints present = isConstrained(node, false) ? this.constraints.obtain().orElse(null) : null;
		return (record) -> present == null || present.areMetBy(record);
	}

	/** Checks one property's constraints, without an instance of its class. */
	void checkProperty(Class<?> owner, ClassProperty property, BindNode value, ProblemCollector problems) {
		this.constraints.obtain().ifPresent((present) -> present.checkProperty(owner, property, value, problems));
	}

	Validator[] bootsValidators(Schema schema) {
		return Stream
			.concat(Stream.ofNullable(this.applicationsValidator), (schema.validated() != null)
					? this.constraints.obtain().map(Constraints::validator).stream() : Stream.empty())
			.toArray(Validator[]::new);
	}

	private static void check(Validator validator, BindNode node, Object result, ProblemCollector problems) {
		Class<?> declared = ClassUtils.resolvePrimitiveIfNecessary(node.outcome().shape().type().toClass());
		if (validator != result && !validator.supports((declared != Object.class) ? declared : result.getClass())) {
			return;
		}
		BeanPropertyBindingResult errors = new BeanPropertyBindingResult(result, node.outcome().key().toString()) {
			@Override
			protected @Nullable Object getActualFieldValue(String field) {
				Object bound = below(node, field).map((child) -> child.outcome().result()).orElse(null);
				return (bound == null && getPropertyAccessor().isReadableProperty(field))
						? super.getActualFieldValue(field) : bound;
			}
		};
		try {
			validator.validate(result, errors);
		}
		catch (RuntimeException ex) {
			errors.reject("invalid", "cannot be validated: " + NestedExceptionUtils.getMostSpecificCause(ex));
		}
		for (ObjectError error : errors.getAllErrors()) {
			problems.invalid((error instanceof FieldError field) ? below(node, field.getField()).orElse(node) : node,
					problems.scrub(node,
							Objects.requireNonNullElse(error.getDefaultMessage(), String.valueOf(error.getCode()))));
		}
	}

	private static Optional<BindNode> below(BindNode node, String path) {
		Key key = node.outcome().key().append(path);
		return node.all().stream().filter((each) -> each.outcome().key().equals(key)).findFirst();
	}

}
