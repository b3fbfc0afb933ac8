package dev.layeredconfig.internal.bind;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;

import dev.layeredconfig.Problem;
import dev.layeredconfig.annotation.MethodReference;
import dev.layeredconfig.annotation.OneOf;
import dev.layeredconfig.annotation.OnlyFrom;
import dev.layeredconfig.annotation.RequiredIf;
import dev.layeredconfig.internal.schema.Shape;
import dev.layeredconfig.internal.stack.Level;
import dev.layeredconfig.internal.stack.Resolved;
import dev.layeredconfig.internal.stack.Stack;
import dev.layeredconfig.internal.stack.Value;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.convert.ApplicationConversionService;
import org.springframework.core.convert.ConversionException;
import org.springframework.util.ObjectUtils;

/**
 * The checks on single values that our annotations ask for.
 */
record Rules(Stack stack, Findings findings) {

	/** Checks a value before it is converted. False means that it must not be. */
	boolean admits(Frame frame, Resolved resolved) {
		if (resolved.unavailable()) {
			return false;
		}
		Resolved.Fault fault = resolved.fault();
		if (fault != null && (frame.strict || fault.kind() != Problem.Kind.UNRESOLVED)) {
			this.findings.fault(frame, resolved, fault);
			return false;
		}
		boolean required = frame.field != null && frame.parent != null && frame.parent.strict && frame.field.required();
		if (required && !(frame.shape instanceof Shape.Fields) && "".equals(resolved.text())) {
			this.findings.empty(frame, "required, but empty");
			return false;
		}
		// A class or method must not even be looked up unless it is allowed.
		boolean code = frame.shape instanceof Shape.Scalar
				&& (frame.annotation(MethodReference.class) != null || frame.shape.type().toClass() == Class.class);
		return comesFromAllowedSource(frame, resolved) && (!code || isOneOf(frame, null));
	}

	private boolean comesFromAllowedSource(Frame frame, Resolved resolved) {
		OnlyFrom only = frame.onlyFrom;
		if (only == null || (frame.shape instanceof Shape.Fields && "".equals(resolved.text()))) {
			return true;
		}
		for (Value end : this.findings.whole(resolved).ends()) {
			Level.Role role = end.level().role();
			if (role != Level.Role.TEST && role != Level.Role.DEFAULTS
					&& !List.of(only.value()).contains(end.scheme())) {
				this.findings.add(Problem.Kind.UNTRUSTED, frame, "may only come from "
						+ String.join(" or ", only.value()) + ", but comes from " + end.origin() + "; remove it there");
				return false;
			}
		}
		return true;
	}

	/** Checks a converted value. */
	void checkResult(Frame frame, Object result, boolean extended) {
		Class<?> bound = frame.shape.type().toClass() == Class.class ? frame.shape.type().getGeneric().toClass()
				: Object.class;
		if (extended && result instanceof Class<?> named && !bound.isAssignableFrom(named)) {
			this.findings.invalid(frame, "must name a subtype of " + bound.getName());
			frame.failed = true;
		}
		if (frame.resolved != null && frame.children.isEmpty()) {
			frame.failed |= !isOneOf(frame, result);
		}
	}

	private boolean isOneOf(Frame frame, @Nullable Object result) {
		OneOf allowed = frame.annotation(OneOf.class);
		if (allowed == null || Arrays.stream(allowed.value()).anyMatch((text) -> isWritten(frame, text))) {
			return true;
		}
		Object[] values = (result instanceof Collection<?> list) ? list.toArray()
				: ObjectUtils.isArray(result) ? ObjectUtils.toObjectArray(result) : new Object[] { result };
		if (Arrays.stream(values)
			.allMatch((value) -> Arrays.stream(allowed.value()).anyMatch((text) -> means(text, value)))) {
			return true;
		}
		this.findings.invalid(frame, "must be one of " + String.join(", ", allowed.value()));
		return false;
	}

	private static boolean isWritten(Frame frame, String text) {
		return frame.resolved != null && text.equals(frame.resolved.text());
	}

	/** Tells whether text from an annotation converts to a value. */
	private static boolean means(String text, @Nullable Object given) {
		Object value = ObjectUtils.unwrapOptional(given);
		try {
			return value != null && !(value instanceof Class)
					&& value.equals(ApplicationConversionService.getSharedInstance().convert(text, value.getClass()));
		}
		catch (ConversionException ex) {
			return false;
		}
	}

	/** Checks a record's {@code @RequiredIf} fields, once its others are known. */
	void checkConditions(Frame frame) {
		if (!(frame.shape instanceof Shape.Fields record)) {
			return;
		}
		for (Frame child : frame.children) {
			RequiredIf condition = (child.field != null && !child.failed) ? child.field.annotation(RequiredIf.class)
					: null;
			boolean empty = isWritten(child, "");
			if (condition == null || (!empty && !ObjectUtils.isEmpty(child.result))) {
				continue;
			}
			Frame sibling = frame.child(record.named(condition.field()));
			String met = (sibling == null || sibling.failed) ? null
					: Arrays.stream(condition.is())
						.filter((text) -> isWritten(sibling, text) || means(text, valueOf(sibling)))
						.findFirst()
						.orElse(null);
			if (sibling == null) {
				this.findings.invalid(child,
						"has @RequiredIf for '" + condition.field() + "', which its record does not have");
			}
			else if (met != null && empty) {
				this.findings.empty(child, "required when " + sibling.key() + " is " + met + ", but empty");
			}
			else if (met != null) {
				this.findings.missing(child, "required when " + sibling.key() + " is " + met + ", but not set");
			}
			child.failed = sibling == null || met != null;
			frame.failed |= child.failed;
		}
	}

	private static @Nullable Object valueOf(Frame frame) {
		return (frame.result == null && frame.shape.type().toClass() == boolean.class) ? Boolean.FALSE : frame.result;
	}

}
