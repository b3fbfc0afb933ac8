package dev.layeredconfig.internal.bind;

import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;

import dev.layeredconfig.annotation.RequiredIf;
import dev.layeredconfig.annotation.Strict;
import dev.layeredconfig.internal.schema.Field;
import dev.layeredconfig.internal.schema.Shape;
import dev.layeredconfig.internal.stack.OverrideLevels;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.convert.ApplicationConversionService;
import org.springframework.core.convert.TypeDescriptor;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;
import org.springframework.util.unit.DataSize;

/**
 * Changes one plain value of a bound record by converting it and calling the constructors
 * on its path. It exists only where that gives what a whole bind would, and it gives up
 * on any failure, so that the bind can word the problem.
 */
public final class Shortcut {

	private static final TypeDescriptor TEXT = TypeDescriptor.valueOf(String.class);

	private static final Set<Class<?>> PLAIN = Set.of(String.class, Boolean.class, Integer.class, Long.class,
			Short.class, Double.class, Float.class, BigDecimal.class, Duration.class, DataSize.class);

	private final List<Step> steps;

	private final TypeDescriptor type;

	private Shortcut(List<Step> steps, TypeDescriptor type) {
		this.steps = steps;
		this.type = type;
	}

	static @Nullable Shortcut find(Bound bound, ConfigurationPropertyName key, Validation validation) {
		Frame leaf = bound.root().all().stream().filter((frame) -> frame.name.equals(key)).findFirst().orElse(null);
		Field field = (leaf != null) ? leaf.field : null;
		if (leaf == null || field == null || leaf.fixed || leaf.onlyFrom != null || bound.instance() == null
				|| bound.instance() instanceof org.springframework.validation.Validator
				|| field.component().getAnnotations().length > 0 && Arrays.stream(field.component().getAnnotations())
					.anyMatch((annotation) -> annotation.annotationType()
						.getPackageName()
						.equals(Strict.class.getPackageName()))) {
			return null;
		}
		Class<?> boxed = ClassUtils.resolvePrimitiveIfNecessary(field.component().getType());
		List<Step> steps = new ArrayList<>();
		for (Frame frame = leaf; frame.parent != null; frame = frame.parent) {
			Step step = step(frame.parent, frame, frame == leaf, validation);
			if (step == null) {
				return null;
			}
			steps.add(step);
		}
		return (PLAIN.contains(boxed) || boxed.isEnum()) ? new Shortcut(steps,
				new TypeDescriptor(field.shape().type(), null, field.parameter().getAnnotations())) : null;
	}

	private static @Nullable Step step(Frame parent, Frame child, boolean isLeaf, Validation validation) {
		Field changed = child.field;
		if (!(parent.shape instanceof Shape.Fields record) || changed == null || changed.isOptionalType()
				|| parent.result == null || parent.resolved != null || parent.reading != parent.name
				|| parent.detours.contains(Frame.Detour.VARIANT)) {
			return null;
		}
		Constraints constraints = validation.of(parent);
		boolean constrained = constraints != null && constraints.constrains(changed);
		if (constraints != null && (!constraints.areIndependent(record) || (constrained && !isLeaf))
				|| (!isLeaf && !parent.strict && parent.validated)) {
			return null;
		}
		List<Field> fields = record.fields();
		@Nullable Object[] arguments = new Object[fields.size()];
		List<Validated> checked = new ArrayList<>();
		for (int i = 0; i < arguments.length; i++) {
			Field field = fields.get(i);
			Frame frame = parent.child(field);
			if (constraints != null && (constraints.constrains(field) || !(field.shape() instanceof Shape.Scalar))) {
				Method accessor = field.component().getAccessor();
				ReflectionUtils.makeAccessible(accessor);
				checked.add(new Validated(accessor, field == changed,
						ReflectionUtils.invokeMethod(accessor, parent.result)));
			}
			arguments[i] = (frame != null) ? frame.result : null;
			// What Boot fills in by itself, we have not seen.
			boolean unseen = arguments[i] == null && (field.defaults() != null || field.isOptionalType()
					|| field.component().getType().isPrimitive());
			if (frame == null || (unseen && field != changed) || field.annotation(RequiredIf.class) != null) {
				return null;
			}
		}
		Constructor<?> constructor = (Constructor<?>) changed.parameter().getDeclaringExecutable();
		ReflectionUtils.makeAccessible(constructor);
		return new Step(constructor, arguments, fields.indexOf(changed), changed, checked,
				constrained ? constraints : null);
	}

	/** Gives the record with the value in place, or null if a whole bind must decide. */
	public @Nullable Object apply(@Nullable Object given) {
		String text = (given != null) ? OverrideLevels.text(given) : null;
		if (text == null || text.isEmpty()) {
			return null;
		}
		try {
			Object value = (given instanceof Integer && this.type.getObjectType() == Integer.class) ? given
					: ApplicationConversionService.getSharedInstance().convert(text, TEXT, this.type);
			for (int i = 0; i < this.steps.size() && value != null; i++) {
				value = this.steps.get(i).rebuild(value);
			}
			return value;
		}
		catch (ReflectiveOperationException | RuntimeException ex) {
			return null;
		}
	}

	/** A component that validation looks at, and the value that passed it. */
	private record Validated(Method accessor, boolean changed, @Nullable Object value) {
	}

	@SuppressWarnings("ArrayRecordComponent")
	private record Step(Constructor<?> constructor, @Nullable Object[] arguments, int index, Field field,
			List<Validated> checked, @Nullable Constraints constraints) {

		@Nullable Object rebuild(Object value) throws ReflectiveOperationException {
			@Nullable Object[] next = this.arguments.clone();
			next[this.index] = value;
			Object record = this.constructor.newInstance(next);
			// A constructor may derive one component from another, which needs validating
			// too.
			for (Validated each : this.checked) {
				if (!Objects.equals(each.accessor().invoke(record), each.changed() ? value : each.value())) {
					return null;
				}
			}
			return (this.constraints == null || this.constraints.accepts(record, this.field)) ? record : null;
		}

	}

}
