package dev.layeredconfig.internal.pipeline;

import java.util.Collection;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;

import dev.layeredconfig.Problem;
import dev.layeredconfig.internal.audit.Auditor;
import dev.layeredconfig.internal.audit.Finding;
import dev.layeredconfig.internal.audit.Findings;
import dev.layeredconfig.internal.settings.Settings;
import org.jspecify.annotations.Nullable;

/** Has a generation audited for what has no effect in it. */
public final class KeyChecks {

	private KeyChecks() {
	}

	/**
	 * Returns the problems that {@code check-keys=fail} adds to a run of the pipeline.
	 * Scopes and explicit values have none, and neither have sources that have passed.
	 */
	static List<Problem> problems(@Nullable Generation previous, Generation next, Collection<Problem> problems,
			List<String> warnings) {
		Inputs inputs = next.inputs();
		if (next.settings().checkKeys() != Settings.KeyCheck.FAIL || inputs.overrides().size() > 1
				|| inputs.stage() == Stage.LOADING || inputs.stage() == Stage.STARTED
				|| (previous != null && hasPassed(previous.inputs(), inputs))) {
			return List.of();
		}
		return audit(next, problems, warnings, false, () -> false).warnings().stream().map(Finding::toProblem).toList();
	}

	private static boolean hasPassed(Inputs before, Inputs now) {
		return before.stage() != Stage.LOADING && before.load() == now.load() && before.sources().equals(now.sources())
				&& before.runtimeOverrides().equals(now.runtimeOverrides());
	}

	/** Returns all that there is to say about a generation beyond its problems. */
	public static Findings findings(Generation generation, List<Problem> problems, List<String> warnings) {
		return audit(generation, problems, warnings, true, () -> false)
			.after(warnings.stream().map(Finding::parse).toList());
	}

	/** Returns the findings about keys that have no problem or warning yet. */
	public static Findings audit(Generation generation, Collection<Problem> problems, List<String> warnings,
			boolean withNotes, BooleanSupplier cancelled) {
		Auditor auditor = generation.inputs().targets().beans().auditor();
		List<String> reported = Stream
			.concat(problems.stream().map(Problem::key), warnings.stream().map(Finding::parse).map(Finding::key))
			.toList();
		return (auditor == null) ? Findings.NONE : auditor.audit(new Auditor.Subject(generation.afterRestart().stack(),
				generation.types(), generation.settings(), reported), withNotes, cancelled);
	}

}
