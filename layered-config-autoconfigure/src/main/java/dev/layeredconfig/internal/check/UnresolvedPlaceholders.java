package dev.layeredconfig.internal.check;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

import dev.layeredconfig.Problem;
import dev.layeredconfig.internal.bind.ProblemCollector;
import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.stack.Redaction;
import dev.layeredconfig.internal.stack.Resolved;
import dev.layeredconfig.internal.stack.Stack;
import dev.layeredconfig.internal.stack.Value;

import org.springframework.util.function.SingletonSupplier;

/**
 * Finds the placeholders that lead nowhere in any winning value, for
 * {@code layered-config.unresolved-placeholders}.
 */
public final class UnresolvedPlaceholders {

	private UnresolvedPlaceholders() {
	}

	/**
	 * Returns one problem per key.
	 * @param reported the keys that have a problem already
	 */
	public static List<Problem> in(Stack stack, Set<Key> reported) {
		Map<Key, Problem> problems = new LinkedHashMap<>();
		SingletonSupplier<Redaction> redaction = SingletonSupplier.of(() -> new Redaction(stack));
		for (Value value : stack.effectiveTemplates()) {
			Resolved resolved = stack.resolve(value);
			Resolved.Fault fault = resolved.fault();
			// Plain variables belong to the shell, and log patterns to the logging
			// system.
			boolean foreign = value.source().variables() || value.name().startsWith("logging.pattern.");
			if (fault != null && !foreign && !reported.contains(value.key()) && !stack.mayHideAnswerTo(resolved)) {
				problems.putIfAbsent(value.key(), new Problem(fault.kind(), value.name(), value.origin(),
						ProblemCollector.describe(fault, resolved, redaction.obtain().masks(value.key(), resolved))));
			}
		}
		return List.copyOf(problems.values());
	}

}
