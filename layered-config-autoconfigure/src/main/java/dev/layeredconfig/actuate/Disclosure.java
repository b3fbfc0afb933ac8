package dev.layeredconfig.actuate;

import java.util.List;
import java.util.Locale;
import java.util.Objects;

import dev.layeredconfig.Explanation;
import dev.layeredconfig.Plan;
import dev.layeredconfig.Problem;
import dev.layeredconfig.internal.audit.AuditFinding;
import dev.layeredconfig.internal.report.KeyDescriptions.KeyDescription;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.actuate.endpoint.SanitizableData;
import org.springframework.boot.actuate.endpoint.Sanitizer;

/**
 * What one caller may see. Secrets arrive masked; this adds {@code show-values} and the
 * application's own sanitizing functions.
 */
record Disclosure(boolean valuesShown, Sanitizer sanitizer) {

	private static final String MASK = SanitizableData.SANITIZED_VALUE;

	Explanation of(Explanation explanation) {
		String key = explanation.key();
		Explanation.Candidate winner = explanation.winner();
		// An expression can hold a value too, as its default.
		boolean hidden = hides(key, (winner != null) ? winner.value() : MASK);
		return new Explanation(key, (winner != null) ? of(key, winner) : null,
				explanation.shadowed().stream().map((candidate) -> of(key, candidate)).toList(),
				explanation.steps()
					.stream()
					.map((step) -> hidden ? new Explanation.Step(MASK, step.origin()) : step)
					.toList(),
				ifSet(key, explanation.defaultValue()), explanation.secret());
	}

	private Explanation.Candidate of(String key, Explanation.Candidate candidate) {
		return new Explanation.Candidate(candidate.layer(), candidate.origin(), value(key, candidate.value()));
	}

	KeyDescription of(String key, KeyDescription description) {
		return description.withDefault(ifSet(key, description.defaultValue()));
	}

	Plan.Change of(Plan.Change change) {
		return new Plan.Change(change.key(), ifSet(change.key(), change.oldValue()),
				ifSet(change.key(), change.newValue()), change.needsRestart());
	}

	List<Problem> of(List<Problem> problems) {
		return problems.stream().map((problem) -> mayQuoteHidden(problem) ? bare(problem) : problem).toList();
	}

	AuditFinding of(AuditFinding finding) {
		return (finding.kind().isAboutNamesOnly() || !hides(finding.key(), finding.message())) ? finding
				: new AuditFinding(finding.kind(), finding.key(), finding.origin(), hiddenMessage(finding.kind()));
	}

	private static String hiddenMessage(Enum<?> kind) {
		return kind.name().toLowerCase(Locale.ROOT).replace('_', ' ')
				+ "; the message is hidden like the value (see management.endpoint.layers.show-values)";
	}

	private boolean mayQuoteHidden(Problem problem) {
		return hides(problem.key(), problem.details().getOrDefault("value", problem.message()));
	}

	private static Problem bare(Problem problem) {
		boolean aboutNamesOnly = problem.kind() == Problem.Kind.UNKNOWN_KEY
				|| (problem.kind() == Problem.Kind.CONFLICT && problem.key().equals("overrides"));
		return new Problem(problem.kind(), problem.key(), problem.origin(),
				aboutNamesOnly ? problem.message() : hiddenMessage(problem.kind()));
	}

	private boolean hides(String key, String value) {
		return !this.valuesShown || !value(key, value).equals(value);
	}

	private @Nullable String ifSet(String key, @Nullable String value) {
		return (value != null) ? value(key, value) : null;
	}

	private String value(String key, String value) {
		return Objects.toString(this.sanitizer.sanitize(new SanitizableData(null, key, value), this.valuesShown), MASK);
	}

}
