package dev.layeredconfig.internal.pipeline;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import dev.layeredconfig.Problem;
import dev.layeredconfig.internal.audit.ShownKeys;
import dev.layeredconfig.internal.bind.BindInputs;
import dev.layeredconfig.internal.bind.ProblemCollector;
import dev.layeredconfig.internal.check.Finding;
import dev.layeredconfig.internal.check.UnresolvedPlaceholders;
import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.key.KeySet;
import dev.layeredconfig.internal.settings.Settings;
import dev.layeredconfig.internal.stack.Stack;
import dev.layeredconfig.internal.written.SimilarKeys;
import org.jspecify.annotations.Nullable;

/** Collects the problems and warnings of a new generation, as far as its stage asks. */
final class CandidateCheck {

	private final Generation next;

	private final @Nullable Generation previous;

	private final Stage stage;

	private final Set<Problem> problems = new LinkedHashSet<>();

	private final List<String> warnings = new ArrayList<>();

	private List<Key> changed = List.of();

	private FollowerCheck followers = FollowerCheck.NONE;

	CandidateCheck(Generation next, @Nullable Generation previous) {
		this.next = next;
		this.previous = previous;
		this.stage = next.inputs().stage();
	}

	/**
	 * Runs the checks, and returns what would then wait for a restart.
	 * @param bound what the generation's objects were bound from
	 */
	PendingRestart run(BindInputs bound) {
		Generation running = this.stage.isRunning() ? this.previous : null;
		checkGeneration(running);
		this.changed = (running != null) ? ChangedKeys.between(running, this.next) : List.of();
		ApplicationChecks application = new ApplicationChecks(this.next, bound);
		if (running != null && this.next.loaded().problems().isEmpty()) {
			checkChange(application, new KeySet(this.changed), running.stack());
		}
		else if (this.stage.checksApplication()) {
			checkStart(application);
		}
		checkPlaceholders();
		if (this.stage.checksApplication() || (running != null && this.next.inputs().overrides().size() <= 1)) {
			this.warnings.addAll(SimilarKeys.inLayers(this.next.stack(), bound.types()));
		}
		this.problems.addAll(KeyChecks.problems(this.previous, this.next, this.problems, this.warnings));
		if (running == null || this.changed.isEmpty() || !this.problems.isEmpty()
				|| this.next.inputs().overrides().size() > 1) {
			return this.next.pending();
		}
		// Followers come last, since their checks may log in somewhere.
		this.followers = FollowerCheck.of(new GenerationChange(this.next, bound,
				namesOf(Stream.concat(this.changed.stream(), running.pending().unfollowed()))), running);
		this.problems.addAll(this.followers.problems());
		return new OneTimeReaders(running, this.next).pendingAfter(this.changed, this.followers.followedKeys());
	}

	Candidate candidate(Generation generation, boolean triedFileCopies) {
		ShownKeys shown = new ShownKeys(
				Stream.concat(Stream.of(generation), Stream.ofNullable(this.previous)).map(Generation::stack).toList());
		return new Candidate(this.previous, generation, withoutEchoes(), this.warnings,
				this.changed.stream().map(shown::nameOf).collect(Collectors.toSet()), this.followers, triedFileCopies);
	}

	private static Set<String> namesOf(Stream<Key> keys) {
		return keys.map(Key::toString).collect(Collectors.toSet());
	}

	private void checkGeneration(@Nullable Generation running) {
		List<Problem> refused = (running != null) ? OverrideChecks.problems(running, this.next) : List.of();
		this.problems.addAll(this.next.loaded().problems());
		this.problems.addAll(this.next.inputs().runtimeOverrides().problems());
		this.problems.addAll(refused);
		Set<Key> unknown = keysOf(refused.stream().filter((problem) -> problem.kind() == Problem.Kind.UNKNOWN_KEY));
		// A held value may not go together with the new ones, but that only matters if
		// those are sound.
		(this.next.afterRestart().problems().findAny().isPresent() ? this.next.afterRestart() : this.next.inEffect())
			.problems()
			.filter((problem) -> !unknown.contains(Key.of(problem.key())))
			.forEach(this.problems::add);
		this.next.inEffect().records().values().forEach((record) -> this.warnings.addAll(record.warnings()));
	}

	private void checkChange(ApplicationChecks application, KeySet changed, Stack before) {
		addUnreported(application.ofChangedClasses(changed, before));
		if (this.next.inputs().overrides().size() > 1) {
			// A scope or an explicit value reaches no singleton, logger or server.
			return;
		}
		List<Problem> others = application.ofOtherChanges(changed, before);
		if (this.stage == Stage.REFRESHING && !this.next.inputs().targets().beans().hasOptedIn()) {
			others.forEach(this::warn);
		}
		else {
			addUnreported(others);
		}
	}

	/**
	 * A start ends here only for a value that is wrong. What is missing joins the report
	 * if there is one anyway, since a bean may still add a source that has it.
	 */
	private void checkStart(ApplicationChecks application) {
		this.problems.addAll(this.next.inputs().targets().beans().earlierProblems());
		this.warnings.addAll(application.warnings());
		if (this.stage == Stage.CHECKING && this.problems.isEmpty()
				&& application.atStart(false).stream().noneMatch((each) -> each.outlook() == Finding.Outlook.FAILS)) {
			return;
		}
		List<Problem> found = new ArrayList<>();
		for (Finding finding : application.atStart(true)) {
			if (finding.outlook() != Finding.Outlook.FAILS_WHEN_USED || this.stage == Stage.EXPLAINING) {
				found.add(finding.problem());
			}
			else {
				this.warnings.add(finding.asWarning());
			}
		}
		addUnreported(found);
	}

	/** Several types may read one key, and a source that failed leaves its key unset. */
	private void addUnreported(List<Problem> found) {
		Set<Key> reported = keysOf(this.problems.stream());
		Set<List<Object>> seen = new HashSet<>();
		found.stream()
			.filter((problem) -> !reported.contains(Key.of(problem.key()))
					&& seen.add(List.of(Key.of(problem.key()), problem.message())))
			.forEach(this.problems::add);
	}

	private void checkPlaceholders() {
		Settings.Reaction reaction = this.next.settings().unresolvedPlaceholders();
		if (reaction != Settings.Reaction.IGNORE && this.stage != Stage.LOADING) {
			UnresolvedPlaceholders.in(this.next.stack(), keysOf(this.problems.stream()))
				.forEach((reaction == Settings.Reaction.FAIL) ? this.problems::add : this::warn);
		}
	}

	private void warn(Problem problem) {
		this.warnings.add(problem.key() + ": " + problem.message());
	}

	private static Set<Key> keysOf(Stream<Problem> problems) {
		return problems.map(Problem::key).map(Key::of).collect(Collectors.toSet());
	}

	/**
	 * Drops the problem of a key that only takes its default from a key which has a
	 * problem.
	 */
	private List<Problem> withoutEchoes() {
		Set<Key> faulty = keysOf(this.problems.stream()
			.filter((problem) -> !problem.details().containsKey(ProblemCollector.TAKEN_FROM)));
		return this.problems.stream().filter((problem) -> {
			String followed = problem.details().get(ProblemCollector.TAKEN_FROM);
			return followed == null || !faulty.contains(Key.of(followed));
		}).toList();
	}

}
