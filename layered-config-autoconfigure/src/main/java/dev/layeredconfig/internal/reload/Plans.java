package dev.layeredconfig.internal.reload;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

import dev.layeredconfig.Explanation;
import dev.layeredconfig.InvalidConfigException;
import dev.layeredconfig.Plan;
import dev.layeredconfig.Problem;
import dev.layeredconfig.Reload;
import dev.layeredconfig.internal.audit.ShownKeys;
import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.live.BaseSources;
import dev.layeredconfig.internal.live.CurrentGeneration;
import dev.layeredconfig.internal.live.OverridesFile;
import dev.layeredconfig.internal.pipeline.Candidate;
import dev.layeredconfig.internal.pipeline.Generation;
import dev.layeredconfig.internal.pipeline.Inputs;
import dev.layeredconfig.internal.pipeline.Overrides;
import dev.layeredconfig.internal.pipeline.Stage;
import dev.layeredconfig.internal.report.Explainer;
import dev.layeredconfig.internal.report.ExplanationText;
import dev.layeredconfig.internal.secrecy.SecretTexts;
import dev.layeredconfig.internal.stack.ChangedValues;
import org.apache.commons.logging.Log;
import org.jspecify.annotations.Nullable;

/** Plans and applies runtime overrides. */
public record Plans(CurrentGeneration current, BaseSources base, Followers followers, Log log) {

	public Plan plan(Map<String, ?> desired) {
		long revision = this.current.revision();
		Generation now = this.current.get();
		try {
			Overrides overrides = now.inputs()
				.runtimeOverrides()
				.with(desired, this.base.storesOverrides() && OverridesFile.of(now.settings()) != null);
			Candidate next = this.current.preview(inputs(now, overrides), now);
			return new PlannedOverrides(this.current, revision, overrides, changes(now, next.generation()),
					next.problems());
		}
		catch (InvalidConfigException ex) {
			return new PlannedOverrides(this.current, revision, now.inputs().runtimeOverrides(), List.of(),
					ex.problems());
		}
	}

	private static Inputs inputs(Generation now, Overrides overrides) {
		return now.inputs().withRuntimeOverrides(overrides).at(Stage.RUNNING);
	}

	public Reload apply(Plan plan) {
		if (!(plan instanceof PlannedOverrides planned) || planned.owner() != this.current) {
			throw new IllegalArgumentException("Apply a plan to the configuration that made it");
		}
		Generation now = this.current.get();
		if (!planned.problems().isEmpty()) {
			return ReloadResult.refused(planned.problems());
		}
		if (planned.overrides().values().equals(now.inputs().runtimeOverrides().values())) {
			return new ReloadResult(Set.of(), now.needsRestart(), List.of(), this.followers.failures());
		}
		try {
			ReloadResult result = ReloadResult.of(this.current.update((before) -> {
				if (planned.revision() != this.current.revision()) {
					throw new InvalidConfigException(List.of(new Problem(Problem.Kind.CONFLICT, "overrides", null,
							"the configuration has changed since this plan was made; plan again")));
				}
				return inputs(Objects.requireNonNull(before), planned.overrides());
			}), this.followers);
			planned.changes().stream().filter((change) -> result.applied()).forEach(this::log);
			this.current.announce();
			return result;
		}
		catch (InvalidConfigException ex) {
			return ReloadResult.refused(ex.problems());
		}
	}

	private void log(Plan.Change change) {
		this.log.info(ExplanationText
			.oneLine("Override: " + change.key() + " from " + Objects.requireNonNullElse(change.oldValue(), "(unset)")
					+ " to " + Objects.requireNonNullElse(change.newValue(), "(unset)")
					+ (change.needsRestart() ? ", which needs a restart" : "")));
	}

	private static List<Plan.Change> changes(Generation now, Generation next) {
		Explainer before = new Explainer(now.afterRestart(), now.types());
		Explainer after = new Explainer(next.afterRestart(), next.types());
		ShownKeys names = new ShownKeys(List.of(next.afterRestart().stack(), now.afterRestart().stack()));
		return ChangedValues.between(now.afterRestart().stack(), next.afterRestart().stack())
			.stream()
			.sorted(Comparator.comparing(Key::toString))
			.map((key) -> {
				Explanation old = before.explain(key.toString());
				Explanation wanted = after.explain(key.toString());
				boolean secret = old.secret() || wanted.secret();
				return new Plan.Change(names.nameOf(key), shown(old, secret), shown(wanted, secret),
						next.held().holds(key) || now.held().holds(key) || next.pending().uses().containsKey(key));
			})
			.toList();
	}

	private static @Nullable String shown(Explanation explanation, boolean secret) {
		Explanation.Candidate winner = explanation.winner();
		return (winner == null) ? null : secret ? SecretTexts.MASK : winner.value();
	}

	/** A plan, and the revision that it was made on. */
	private record PlannedOverrides(CurrentGeneration owner, long revision, Overrides overrides, List<Change> changes,
			List<Problem> problems) implements Plan {
		@Override
		public String toString() {
			return "Plan[changes=" + this.changes + ", problems=" + this.problems + "]";
		}
	}
}
