package dev.layeredconfig.internal.check;

import java.net.InetAddress;
import java.time.Duration;
import java.time.Period;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

import dev.layeredconfig.Problem;
import dev.layeredconfig.Timeout;
import dev.layeredconfig.internal.bind.BindInputs;
import dev.layeredconfig.internal.bind.ProblemCollector;
import dev.layeredconfig.internal.convert.ConversionMessages;
import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.key.Spelling;
import dev.layeredconfig.internal.schema.ClassProperty;
import dev.layeredconfig.internal.stack.Redaction;
import dev.layeredconfig.internal.stack.Resolved;
import dev.layeredconfig.internal.stack.Stack;
import dev.layeredconfig.internal.stack.Value;
import org.jspecify.annotations.Nullable;

import org.springframework.beans.BeanUtils;
import org.springframework.beans.TypeMismatchException;
import org.springframework.beans.factory.BeanExpressionException;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.core.convert.TypeDescriptor;
import org.springframework.util.unit.DataSize;

/**
 * Finds out whether a {@code @Value} would be injected. It resolves the placeholders, and
 * converts the result to a simple type. It evaluates only those expressions that can run
 * no code.
 */
public record InjectedValueCheck(BindInputs inputs) {

	/** Servers set keys such as {@code local.server.port} when they have started. */
	private static final Key SET_BY_SERVERS = Key.of("local");

	public List<Problem> problems(InjectedValue value) {
		Stack stack = this.inputs.stack();
		Resolved whole = stack.resolve("", value.text());
		Resolved.Fault fault = whole.fault();
		String text = whole.text();
		if (text == null || whole.unavailable() || (fault != null && (stack.mayHideAnswerTo(whole)
				|| whole.asked().stream().map(Key::of).anyMatch((key) -> key.isBelow(SET_BY_SERVERS))))) {
			return List.of();
		}
		Problem problem = (fault != null) ? unresolved(value, whole, fault) : unconvertible(value, whole, text);
		return (problem != null && value.injector().resolvesAsTheEnvironment(value.text())) ? List.of(problem)
				: List.of();
	}

	private Problem unresolved(InjectedValue value, Resolved whole, Resolved.Fault fault) {
		Stack stack = this.inputs.stack();
		// The fault may lie in the value of the key that the annotation names.
		return whole.trail()
			.stream()
			.map((hop) -> stack.resolve(hop.value()))
			.filter((inner) -> inner.fault() != null)
			.findFirst()
			.map((inner) -> problem(fault.kind(), inner, value,
					ProblemCollector.describe(Objects.requireNonNull(inner.fault()), inner,
							new Redaction(stack).masks(inner.value().key(), inner))))
			.orElseGet(() -> missing(value, whole, "required, but not set"));
	}

	private Problem missing(InjectedValue value, Resolved whole, String message) {
		List<String> unset = whole.asked().stream().filter((name) -> this.inputs.stack().lookUp(name) == null).toList();
		String key = unset.stream()
			.filter((name) -> !name.contains(":") && unset.stream().noneMatch((other) -> other.startsWith(name + ":")))
			.findFirst()
			.orElse(unset.isEmpty() ? value.text() : unset.get(unset.size() - 1));
		Map<String, String> details = new LinkedHashMap<>();
		details.put("used by", usedBy(value));
		details.put("set it", "in application.yml or as " + Spelling.variable(this.inputs.settings().envPrefix(), key)
				+ ", or give it a default: ${" + key + ":...}");
		return new Problem(Problem.Kind.MISSING, key, null, message, details);
	}

	private @Nullable Problem unconvertible(InjectedValue value, Resolved whole, String text) {
		if (whole.secret() && text.contains("#{")) {
			return null;
		}
		String message;
		try {
			Object result = text.contains("#{") ? value.injector().evaluate(text) : text;
			if (result != null && isSimple(value.type())) {
				value.injector().convert(result, value.type());
			}
			return null;
		}
		catch (BeanExpressionException ex) {
			message = "does not fit into the expression " + value.text();
		}
		catch (TypeMismatchException ex) {
			// A converter's own words may quote the value.
			message = ConversionMessages.notConvertible(value.type().getResolvableType(), text, null,
					NestedExceptionUtils.getMostSpecificCause(ex));
		}
		if (whole.trail().isEmpty()) {
			return missing(value, whole,
					"required, since the default in " + value.text() + " does not fit: it " + message);
		}
		// Of several keys, the one that is no number is the likely cause.
		List<Resolved> parts = whole.trail().stream().map((hop) -> this.inputs.stack().resolve(hop.value())).toList();
		return problem(Problem.Kind.INVALID,
				parts.stream()
					.filter((part) -> !Spelling.isNumber(String.valueOf(part.text())))
					.findFirst()
					.orElse(parts.get(0)),
				value, message);
	}

	/** Converting to another type could open a file or look up a host. */
	private static boolean isSimple(TypeDescriptor type) {
		Class<?> inner = ClassProperty.innermost(type.getResolvableType()).toClass();
		return !type.isMap() && inner != InetAddress.class && (BeanUtils.isSimpleValueType(inner)
				|| Set.of(Duration.class, Period.class, DataSize.class, Timeout.class).contains(inner));
	}

	private Problem problem(Problem.Kind kind, Resolved resolved, InjectedValue value, String message) {
		Value source = resolved.value();
		Map<String, String> details = new LinkedHashMap<>();
		details.put("value", ProblemCollector.abridge(new Redaction(this.inputs.stack()).show(source.key(), resolved))
				+ ", from " + source.origin());
		details.put("used by", usedBy(value));
		return new Problem(kind, source.key().toString(), source.origin(), message, details);
	}

	private static String usedBy(InjectedValue value) {
		return "@Value on " + value.place();
	}

}
