package dev.layeredconfig.internal.pipeline;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

import dev.layeredconfig.Problem;
import dev.layeredconfig.internal.check.UnknownKeys;
import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.key.MalformedKey;
import dev.layeredconfig.internal.schema.Schema;
import dev.layeredconfig.internal.secrecy.Credentials;
import dev.layeredconfig.internal.stack.Resolved;

/** The rules for the keys that a plan, a scope or an explicit value adds. */
final class OverrideChecks {

	private OverrideChecks() {
	}

	/**
	 * Checks the topmost overrides of a generation, as far as the previous one did not
	 * have them.
	 */
	static List<Problem> problems(Generation previous, Generation next) {
		int top = next.inputs().overrides().size() - 1;
		Overrides added = next.inputs().overrides().get(top);
		Map<String, Object> known = (top == 0) ? previous.inputs().runtimeOverrides().values() : Map.of();
		Inputs.Targets targets = next.inputs().targets();
		Schema only = (added.kind() == Overrides.Kind.EXPLICIT) ? targets.types().record(targets.records().get(0))
				: null;
		List<Problem> problems = new ArrayList<>();
		added.values().forEach((name, value) -> {
			if (value.equals(known.get(name))) {
				return;
			}
			Key key = Key.of(name);
			Stream.ofNullable(new UnknownKeys(targets.types()).checkOverride(key, only, previous.stack()))
				.forEach(problems::add);
			if (top > 0 && previous.isFixed(key)) {
				problems.add(new Problem(Problem.Kind.INVALID, MalformedKey.mask(name), null,
						"is @Fixed, so no override applies; change it in a source, and restart"));
			}
			if (added.kind() == Overrides.Kind.STORED && isSecret(key, value, next)) {
				problems.add(new Problem(Problem.Kind.UNTRUSTED, MalformedKey.mask(name), null,
						"is secret, and the overrides file is plain text; change it in its own source, and reload"));
			}
		});
		return problems;
	}

	private static boolean isSecret(Key key, Object value, Generation generation) {
		Resolved resolved = generation.afterRestart().stack().effective(key);
		return !(value instanceof String text) || !Credentials.withoutUrlPassword(text).equals(text)
				|| (resolved != null && generation.afterRestart().redaction().masks(key, resolved));
	}

}
