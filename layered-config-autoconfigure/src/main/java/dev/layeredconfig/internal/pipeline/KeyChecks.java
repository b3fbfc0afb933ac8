package dev.layeredconfig.internal.pipeline;

import java.util.Collection;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;

import dev.layeredconfig.Problem;
import dev.layeredconfig.internal.audit.AuditFinding;
import dev.layeredconfig.internal.audit.AuditFindings;
import dev.layeredconfig.internal.audit.Auditor;
import dev.layeredconfig.internal.settings.Settings;
import org.jspecify.annotations.Nullable;

/** Has a generation audited for what has no effect in it. */
public final class KeyChecks {

	private KeyChecks() {
	}

	/**
	 * Returns the problems that {@code check-keys=fail} adds to a run of the pipeline.
	 * Scopes and explicit values have none, and neither has a record that is bound late.
	 */
	static List<Problem> problems(@Nullable Generation previous, Generation next, Collection<Problem> problems,
			List<String> warnings) {
		Inputs inputs = next.inputs();
		boolean due = inputs.stage().checksApplication() || (inputs.stage().isRunning() && previous != null
				&& inputs.overrides().size() == 1 && !hasSameValues(previous.inputs(), inputs));
		if (next.settings().checkKeys() != Settings.KeyCheck.FAIL || !due) {
			return List.of();
		}
		return audit(next, problems, warnings, false, () -> false).warnings()
			.stream()
			.map(AuditFinding::toProblem)
			.toList();
	}

	private static boolean hasSameValues(Inputs before, Inputs now) {
		return before.load() == now.load() && before.sources().equals(now.sources())
				&& before.runtimeOverrides().equals(now.runtimeOverrides());
	}

	/** Returns all that there is to say about a generation beyond its problems. */
	public static AuditFindings findings(Generation generation, List<Problem> problems, List<String> warnings) {
		return audit(generation, problems, warnings, true, () -> false)
			.after(warnings.stream().map(AuditFinding::parse).toList());
	}

	/** Returns the findings about keys that have no problem or warning yet. */
	public static AuditFindings audit(Generation generation, Collection<Problem> problems, List<String> warnings,
			boolean withNotes, BooleanSupplier cancelled) {
		Auditor auditor = generation.inputs().targets().beans().auditor();
		List<String> reported = Stream
			.concat(problems.stream().map(Problem::key),
					warnings.stream().map(AuditFinding::parse).map(AuditFinding::key))
			.toList();
		return (auditor == null) ? AuditFindings.NONE
				: auditor.audit(new Auditor.Subject(generation.afterRestart().stack(), generation.types(),
						generation.settings(), reported), withNotes, cancelled);
	}

}
