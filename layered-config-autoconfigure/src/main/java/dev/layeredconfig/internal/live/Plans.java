package dev.layeredconfig.internal.live;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;

import dev.layeredconfig.Explanation;
import dev.layeredconfig.InvalidConfigException;
import dev.layeredconfig.Plan;
import dev.layeredconfig.Problem;
import dev.layeredconfig.Reload;
import dev.layeredconfig.internal.bind.UnknownKeys;
import dev.layeredconfig.internal.stack.Difference;
import dev.layeredconfig.internal.stack.Names;
import dev.layeredconfig.internal.stack.Notices;
import dev.layeredconfig.internal.stack.Resolved;
import dev.layeredconfig.internal.stack.Secrecy;
import org.jspecify.annotations.Nullable;

/** Plans and applies runtime overrides. */
record Plans(State state) {

	Plan plan(Map<String, ?> desired) {
		return this.state.change(() -> {
			Generation current = this.state.current();
			try {
				Overrides overrides = current.inputs.overrides().with(desired);
				overrides = (file() != null) ? overrides.asText() : overrides;
				Generation next = next(overrides);
				return new Planned(this.state, this.state.revision(), overrides, changes(current, next),
						problems(next));
			}
			catch (InvalidConfigException ex) {
				return new Planned(this.state, this.state.revision(), current.inputs.overrides(), List.of(),
						ex.problems());
			}
		});
	}

	Reload apply(Plan plan) {
		if (!(plan instanceof Planned planned) || planned.state() != this.state) {
			throw new IllegalArgumentException("Apply a plan to the configuration that made it");
		}
		return this.state.change(() -> {
			Generation current = this.state.current();
			if (!planned.problems().isEmpty()) {
				return Outcome.refused(planned.problems());
			}
			if (planned.overrides().equals(current.inputs.overrides())) {
				return new Outcome(Set.of(), current.needsRestart, List.of());
			}
			if (planned.revision() != this.state.revision()) {
				return Outcome.refused(List.of(new Problem(Problem.Kind.CONFLICT, Overrides.NAME, null,
						"the configuration has changed since this plan was made; plan again")));
			}
			try {
				return carryOut(planned);
			}
			catch (InvalidConfigException ex) {
				return Outcome.refused(ex.problems());
			}
		});
	}

	private Outcome carryOut(Planned planned) {
		Generation next = next(planned.overrides());
		List<Problem> problems = problems(next);
		if (!problems.isEmpty()) {
			return Outcome.refused(problems);
		}
		OverridesFile file = file();
		if (file != null) {
			file.write(planned.overrides());
		}
		for (Plan.Change change : planned.changes()) {
			notices().log()
				.info(("Override: " + change.key() + " from " + Objects.requireNonNullElse(change.oldValue(), "(unset)")
						+ " to " + Objects.requireNonNullElse(change.newValue(), "(unset)")
						+ (change.needsRestart() ? ", which needs a restart" : ""))
					.replace("\r", "\\r")
					.replace("\n", "\\n"));
		}
		return this.state.accept(next);
	}

	private Notices notices() {
		return this.state.ground().pipeline().notices();
	}

	private @Nullable OverridesFile file() {
		return (this.state.ground() instanceof Ground.OfEnvironment)
				? OverridesFile.of(this.state.current().stack.settings()) : null;
	}

	private Generation next(Overrides overrides) {
		Generation current = this.state.current();
		return new Generation(current, current.inputs.with(overrides), List.of(), false);
	}

	private List<Problem> problems(Generation next) {
		Generation current = this.state.current();
		Map<String, Object> values = next.inputs.overrides().values();
		List<String> keys = values.keySet()
			.stream()
			.filter((key) -> !Objects.equals(values.get(key), current.inputs.overrides().values().get(key)))
			.toList();
		List<Problem> problems = new ArrayList<>(
				new UnknownKeys(current.inputs.catalog()).inOverrides(keys, null, current.stack));
		Set<String> unknown = problems.stream()
			.map((problem) -> Names.squash(problem.key()))
			.collect(Collectors.toSet());
		for (String key : (file() != null) ? keys : List.<String>of()) {
			Resolved resolved = next.wanted.effective(key);
			if (!(values.get(key) instanceof String text) || !Secrecy.withoutUrlPassword(text).equals(text)
					|| (resolved != null && next.wanted.secrecy().masks(key, resolved))) {
				problems.add(new Problem(Problem.Kind.UNTRUSTED, key, null,
						"is secret, and the overrides file is plain text; change it in its own source, and reload"));
			}
		}
		next.audit(current, notices())
			.stream()
			.filter((problem) -> !unknown.contains(Names.squash(problem.key())))
			.forEach(problems::add);
		return problems;
	}

	private static List<Plan.Change> changes(Generation current, Generation next) {
		Explainer before = new Explainer(current.wanted, current.inputs.catalog(), current.afterRestart.values());
		Explainer after = new Explainer(next.wanted, next.inputs.catalog(), next.afterRestart.values());
		List<Plan.Change> changes = new ArrayList<>();
		for (String key : new Difference(current.wanted, next.wanted).changes().keySet()) {
			Explanation old = before.explain(key);
			Explanation now = after.explain(key);
			boolean secret = old.secret() || now.secret();
			changes.add(new Plan.Change(key, shown(old, secret), shown(now, secret), current.isFixed(key)));
		}
		return changes;
	}

	private static @Nullable String shown(Explanation explanation, boolean secret) {
		Explanation.Candidate winner = explanation.winner();
		return (winner == null) ? null : secret ? Secrecy.MASK : winner.value();
	}

	/** A plan, and the revision that it was made on. */
	private record Planned(State state, long revision, Overrides overrides, List<Change> changes,
			List<Problem> problems) implements Plan {

		Planned {
			changes = List.copyOf(changes);
			problems = List.copyOf(problems);
		}

		@Override
		public String toString() {
			return "Plan[changes=" + this.changes + ", problems=" + this.problems + "]";
		}

	}

}
