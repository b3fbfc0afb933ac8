package dev.layeredconfig.internal.bind;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Optional;

import dev.layeredconfig.Problem;
import dev.layeredconfig.annotation.MethodReference;
import dev.layeredconfig.annotation.OneOf;
import dev.layeredconfig.annotation.OnlyFrom;
import dev.layeredconfig.annotation.RequiredIf;
import dev.layeredconfig.internal.load.MistakenReference;
import dev.layeredconfig.internal.schema.Shape;
import dev.layeredconfig.internal.stack.Resolved;
import dev.layeredconfig.internal.stack.SourceInfo.Role;
import dev.layeredconfig.internal.stack.Value;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.convert.ApplicationConversionService;
import org.springframework.core.convert.ConversionException;
import org.springframework.util.ObjectUtils;

/**
 * The checks that our annotations ask for on single values. They run during binding,
 * since a refused value must not reach a converter or constructor.
 */
record ValueRules(BindTask task) {

	/** Checks a value before it is converted. False means that it must not be. */
	boolean admits(BindNode node, Resolved resolved) {
		if (resolved.unavailable()) {
			return false;
		}
		if (node.strict && resolved.value().isTemplate() && hasMistakenReference(node, resolved)) {
			return false;
		}
		Resolved.Fault fault = resolved.fault();
		if (fault != null && (node.strict || fault.kind() != Problem.Kind.UNRESOLVED)) {
			this.task.problems().fault(node, resolved, fault);
			return false;
		}
		boolean required = node.field != null && node.parent != null && node.parent.strict && node.field.required();
		if (required && !(node.shape instanceof Shape.Fields) && "".equals(resolved.text())) {
			this.task.problems().empty(node, "required, but empty");
			return false;
		}
		// A class or method must not even be looked up unless it is allowed.
		boolean code = node.shape instanceof Shape.Scalar
				&& (node.annotation(MethodReference.class) != null || node.shape.type().toClass() == Class.class);
		return comesFromAllowedSource(node, resolved) && (!code || isOneOf(node, null));
	}

	private boolean hasMistakenReference(BindNode node, Resolved resolved) {
		Optional<MistakenReference> mistake = resolved.values()
			.flatMap((value) -> MistakenReference.in(value, this.task.inputs().stack()))
			.filter((each) -> each.isCertainFor(node.shape.type().toClass()))
			.findFirst();
		mistake.ifPresent((found) -> this.task.problems().invalid(node, found.message()));
		return mistake.isPresent();
	}

	private boolean comesFromAllowedSource(BindNode node, Resolved resolved) {
		OnlyFrom only = node.onlyFrom;
		if (only == null || (node.shape instanceof Shape.Fields && "".equals(resolved.text()))) {
			return true;
		}
		for (Value end : this.task.sources().wholeOf(resolved).ends()) {
			Role role = end.source().role();
			if (role != Role.TEST && role != Role.DEFAULTS && !List.of(only.value()).contains(end.scheme())) {
				this.task.problems()
					.add(Problem.Kind.UNTRUSTED, node, "may only come from " + String.join(" or ", only.value())
							+ ", but comes from " + end.origin() + "; remove it there");
				return false;
			}
		}
		return true;
	}

	/** Checks a converted value. */
	void checkResult(BindNode node, Object result) {
		Class<?> bound = node.shape.type().toClass() == Class.class ? node.shape.type().getGeneric().toClass()
				: Object.class;
		if (this.task.extendsBoot() && result instanceof Class<?> named && !bound.isAssignableFrom(named)) {
			this.task.problems().invalid(node, "must name a subtype of " + bound.getName());
			node.failed = true;
		}
		if (node.isOneValue()) {
			node.failed |= !isOneOf(node, result);
		}
	}

	private boolean isOneOf(BindNode node, @Nullable Object result) {
		OneOf allowed = node.annotation(OneOf.class);
		if (allowed == null || Arrays.stream(allowed.value()).anyMatch((text) -> node.isSetTo(text))) {
			return true;
		}
		Object[] values = (result instanceof Collection<?> list) ? list.toArray()
				: ObjectUtils.isArray(result) ? ObjectUtils.toObjectArray(result) : new Object[] { result };
		if (Arrays.stream(values)
			.allMatch((value) -> Arrays.stream(allowed.value()).anyMatch((text) -> means(text, value)))) {
			return true;
		}
		this.task.problems().invalid(node, "must be one of " + String.join(", ", allowed.value()));
		return false;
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

	/** Checks an object's {@code @RequiredIf} fields, once its others are known. */
	void checkConditions(BindNode node) {
		if (!(node.shape instanceof Shape.Fields record)) {
			return;
		}

		for (BindNode child : node.children) {
			RequiredIf condition = (child.field != null && !child.failed) ? child.field.annotation(RequiredIf.class)
					: null;
			boolean empty = child.isSetTo("");
			if (condition == null || (!empty && !ObjectUtils.isEmpty(child.value()))
					|| (!empty && !child.isKnown() && child.field != null && !child.field.nullable())) {
				continue;
			}
			BindNode sibling = node.child(record.named(condition.field()));
			String met = (sibling == null || sibling.failed) ? null
					: Arrays.stream(condition.is())
						.filter((text) -> sibling.isSetTo(text) || means(text, valueOf(sibling)))
						.findFirst()
						.orElse(null);
			if (sibling == null) {
				this.task.problems()
					.invalid(child, "has @RequiredIf for '" + condition.field() + "', which its class does not have");
			}
			else if (met != null && empty) {
				this.task.problems().empty(child, "required when " + sibling.key + " is " + met + ", but empty");
			}
			else if (met != null) {
				this.task.problems().missing(child, "required when " + sibling.key + " is " + met + ", but not set");
			}
			child.failed = sibling == null || met != null;
			node.failed |= child.failed;
		}
	}

	private static @Nullable Object valueOf(BindNode node) {
		return (node.value() == null && node.isKnown() && node.shape.type().toClass() == boolean.class) ? Boolean.FALSE
				: node.value();
	}

}
