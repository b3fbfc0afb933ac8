package dev.layeredconfig.internal.bind;

import java.lang.reflect.AnnotatedElement;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

import dev.layeredconfig.internal.schema.Shape;
import dev.layeredconfig.internal.stack.Names;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.util.ClassUtils;
import org.springframework.util.ObjectUtils;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.validation.BeanPropertyBindingResult;
import org.springframework.validation.FieldError;
import org.springframework.validation.ObjectError;

/**
 * Runs the validators that Boot would, on every part of a record that could be made.
 */
final class Validation {

	private static final ClassValue<Boolean> CONSTRAINED = new ClassValue<>() {

		@Override
		protected Boolean computeValue(Class<?> type) {
			return mayHaveConstraints(type);
		}

	};

	private final Tools tools;

	private final SingletonSupplier<Optional<Constraints>> constraints;

	Validation(Tools tools) {
		this.tools = tools;
		this.constraints = SingletonSupplier
			.of(() -> ClassUtils.isPresent("jakarta.validation.Validator", Validation.class.getClassLoader())
					? Constraints.create(tools.context()) : Optional.empty());
	}

	/**
	 * Building a validator takes longer than all the rest, so plain records go without.
	 */
	private static boolean mayHaveConstraints(Class<?> type) {
		Stream<AnnotatedElement> elements = Stream.concat(Stream.of(type),
				Stream.concat(Arrays.stream(type.getDeclaredFields()), Arrays.stream(type.getDeclaredMethods())));
		return !type.isRecord() || type.getInterfaces().length > 0
				|| Arrays.stream(type.getRecordComponents())
					.anyMatch((component) -> component.getAnnotatedType().toString().contains("<@"))
				|| Arrays.stream(type.getRecordComponents())
					.anyMatch((component) -> component.getAnnotatedType().toString().contains(", @"))
				|| elements.flatMap((element) -> Arrays.stream(element.getAnnotations()))
					.map((annotation) -> annotation.annotationType().getName())
					.anyMatch((name) -> !name.matches(
							"(java\\.|org\\.springframework\\.|org\\.jspecify\\.|dev\\.layeredconfig\\.annotation\\.).*"));
	}

	/** Gives the constraints that apply to a frame's type, if any may. */
	@Nullable Constraints of(Frame frame) {
		Class<?> type = frame.shape.type().toClass();
		boolean object = frame.shape instanceof Shape.Fields
				|| (frame.shape instanceof Shape.Opaque && type != Object.class);
		return (frame.validated && object && ((frame.parent == null && !frame.strict) || CONSTRAINED.get(type)))
				? this.constraints.obtain().orElse(null) : null;
	}

	void check(Frame root, Findings findings) {
		for (Frame frame : root.all()) {
			// Without @Strict, a sound root cascades by @Valid alone, exactly as under
			// Boot.
			Constraints applying = (frame == root || frame.strict || root.failed) ? of(frame) : null;
			if (applying != null && !frame.probing) {
				applying.check(frame, findings);
			}
			else if (frame.strict && frame.shape instanceof Shape.Fields
					&& CONSTRAINED.get(frame.shape.type().toClass()) && !frame.probing) {
				findings.warn(
						"Constraints on strict records are not checked without a validator; add spring-boot-starter-validation");
			}
			Object result = ObjectUtils.unwrapOptional(frame.result);
			if (result != null && this.tools.validator() != null) {
				check(this.tools.validator(), frame, result, findings);
			}
			if (frame == root && result instanceof org.springframework.validation.Validator own) {
				check(own, frame, result, findings);
			}
		}
	}

	private static void check(org.springframework.validation.Validator validator, Frame frame, Object result,
			Findings findings) {
		Class<?> declared = ClassUtils.resolvePrimitiveIfNecessary(frame.shape.type().toClass());
		if (validator != result && !validator.supports((declared != Object.class) ? declared : result.getClass())) {
			return;
		}
		BeanPropertyBindingResult errors = new BeanPropertyBindingResult(result, frame.key()) {

			@Override
			protected @Nullable Object getActualFieldValue(String field) {
				Frame child = below(frame, field);
				return (child != null && child.result != null) ? child.result
						: getPropertyAccessor().isReadableProperty(field) ? super.getActualFieldValue(field) : null;
			}

		};
		validator.validate(result, errors);
		for (ObjectError error : errors.getAllErrors()) {
			Frame child = (error instanceof FieldError field) ? below(frame, field.getField()) : null;
			String message = Objects.requireNonNullElse(error.getDefaultMessage(), String.valueOf(error.getCode()));
			findings.invalid((child != null) ? child : frame, findings.safe(frame, message));
		}
	}

	private static @Nullable Frame below(Frame frame, String path) {
		ConfigurationPropertyName name = frame.name.append(Names.of(path));
		return frame.all().stream().filter((each) -> each.name.equals(name)).findFirst().orElse(null);
	}

}
