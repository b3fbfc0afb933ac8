package dev.layeredconfig.internal.command;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;

import dev.layeredconfig.InvalidConfigException;
import dev.layeredconfig.Problem;
import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.internal.application.ApplicationConfig;
import dev.layeredconfig.internal.check.UnknownKeys;
import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.pipeline.Candidate;
import dev.layeredconfig.internal.pipeline.Inputs;
import dev.layeredconfig.internal.pipeline.KeyChecks;
import dev.layeredconfig.internal.pipeline.Overrides;
import dev.layeredconfig.internal.pipeline.Stage;
import dev.layeredconfig.internal.schema.Schema;
import dev.layeredconfig.internal.stack.Resolved;
import dev.layeredconfig.spi.Entry;

/**
 * Tries a file's new value on the application. The file ranks highest for this, so that
 * no variable hides a bad value. Problems that the value has no part in do not count.
 */
record NewValueCheck(ApplicationConfig config, FileAsLayer file, Key key) {

	/** A bundle's certificate and key are set one by one, and do not fit in between. */
	private static final Key SSL_BUNDLES = Key.of("spring.ssl.bundle");

	/**
	 * Checks the value.
	 * @param names the entries that hold it
	 * @return notes for the user
	 * @throws InvalidConfigException if the application would refuse it
	 */
	List<String> run(List<Entry> entries, List<String> names) {
		// A refused value is never written, so a line of the file would be no origin.
		Candidate candidate = tryWith(entries.stream()
			.map((entry) -> names.contains(entry.key()) ? entry.at("the set command") : entry)
			.toList());
		List<Problem> refusals = new ArrayList<>(
				candidate.problems().stream().filter((problem) -> isOfValue(problem, candidate)).toList());
		List<Problem> ofObjects = candidate.problems().stream().filter(this::isOfEnclosingObject).toList();
		if (refusals.isEmpty() && !ofObjects.isEmpty()) {
			List<Problem> anyway = tryWith(entries.stream().filter((entry) -> !names.contains(entry.key())).toList())
				.problems();
			ofObjects.stream()
				.filter((problem) -> anyway.stream()
					.noneMatch((old) -> old.key().equals(problem.key()) && old.message().equals(problem.message())))
				.forEach(refusals::add);
		}
		if (!refusals.isEmpty()) {
			throw new InvalidConfigException(refusals);
		}
		return notes(candidate);
	}

	private Candidate tryWith(List<Entry> entries) {
		Inputs inputs = this.file.generation().inputs();
		// The prompt may have used up the load's time.
		inputs.load().restartClock();
		Overrides top = new Overrides(Overrides.Kind.SCOPE, Map.of(), List.of(), List.of(this.file.toSource(entries)));
		return this.config.current().preview(inputs.withOnTop(top).at(Stage.COMMAND), null);
	}

	/** The value may also reach another key, through a placeholder. */
	private boolean isOfValue(Problem problem, Candidate candidate) {
		Key faulty = Key.of(problem.key());
		if (this.file.exact(faulty).isAtOrBelow(this.file.exact(this.key))) {
			return true;
		}
		Resolved resolved = (problem.kind() == Kind.INVALID) ? candidate.generation().stack().effective(faulty) : null;
		return resolved != null && resolved.values().anyMatch((value) -> value.key().equals(this.key));
	}

	/**
	 * A constructor's refusal has its object's key, and an {@code @AssertTrue} a
	 * method's.
	 */
	private boolean isOfEnclosingObject(Problem problem) {
		Key faulty = this.file.exact(Key.of(problem.key()));
		Key own = this.file.exact(this.key);
		if (problem.kind() != Kind.INVALID || this.key.isBelow(SSL_BUNDLES)) {
			return false;
		}
		return own.isBelow(faulty) || (faulty.size() > 1 && own.isBelow(faulty.slice(0, faulty.size() - 1))
				&& this.file.generation().stack().find(faulty) == null
				&& !new UnknownKeys(this.file.generation().types()).isRead(faulty));
	}

	private List<String> notes(Candidate candidate) {
		List<String> notes = new ArrayList<>();
		KeyChecks.findings(candidate.generation(), candidate.problems(), candidate.warnings())
			.warnings()
			.stream()
			.filter((finding) -> Key.of(finding.key()).equals(this.key))
			.forEach((finding) -> notes.add("Warning: " + finding.key() + ": " + finding.message()));
		List<Key> prefixes = candidate.generation()
			.types()
			.all()
			.map(Schema::prefix)
			.filter(this.key::isBelow)
			.toList();
		List<String> others = candidate.problems()
			.stream()
			.map(Problem::key)
			.filter((other) -> prefixes.stream().anyMatch(Key.of(other)::isAtOrBelow))
			.distinct()
			.toList();
		if (!others.isEmpty()) {
			notes.add("Still missing or not valid: " + String.join(", ", others) + ". The check command says why.");
		}
		return notes;
	}

}
