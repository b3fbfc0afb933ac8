package dev.layeredconfig.internal.pipeline;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

import dev.layeredconfig.Problem;
import dev.layeredconfig.internal.bind.BindInputs;
import dev.layeredconfig.internal.check.Finding;
import dev.layeredconfig.internal.check.InjectedValue;
import dev.layeredconfig.internal.check.InjectedValueCheck;
import dev.layeredconfig.internal.check.SslBundleCheck;
import dev.layeredconfig.internal.check.TypeChecker;
import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.key.KeySet;
import dev.layeredconfig.internal.schema.Schema;
import dev.layeredconfig.internal.stack.Stack;

import org.springframework.boot.autoconfigure.ssl.SslProperties;

/**
 * Checks what Spring binds itself: the classes that no generation holds, {@code @Value},
 * log levels and SSL bundles. A change is answerable only for the problems that it adds.
 */
record ApplicationChecks(Generation next, BindInputs inputs) {

	/**
	 * Returns what the start or a command will run into.
	 * @param thorough false to leave out the classes that cannot have a wrong value, or
	 * cannot stop the start
	 */
	List<Finding> atStart(boolean thorough) {
		List<Finding> findings = new ArrayList<>();
		for (Schema type : triedClasses().toList()) {
			boolean needed = type.annotated() || beans().isCreatedAtStart(type);
			if (thorough || type.annotated() || (needed && this.inputs.stack().holds(type.prefix()))) {
				checker().tryClass(type, this.inputs, type.annotated())
					.problems()
					.forEach((problem) -> findings.add(type.annotated() ? new Finding(problem, Finding.Outlook.FAILS)
							: Finding.of(problem, needed, this.inputs.stack())));
			}
		}
		for (InjectedValue value : beans().injectedValues()) {
			new InjectedValueCheck(this.inputs).problems(value)
				.forEach((problem) -> findings
					.add(Finding.of(problem, beans().isCreatedAtStart(value.bean()), this.inputs.stack())));
		}
		findings.addAll(sslBundles(this.inputs));
		return findings;
	}

	/** Returns the warnings about the classes that have our annotations. */
	List<String> warnings() {
		return triedClasses().filter(Schema::annotated)
			.flatMap((type) -> checker().tryClass(type, this.inputs, true).warnings().stream())
			.toList();
	}

	/** Returns the problems that a change gives the classes. */
	List<Problem> ofChangedClasses(KeySet changed, Stack before) {
		// An annotation may read a key outside its prefix.
		return triedClasses().filter((type) -> changed.hasKeyAtOrBelow(type.annotated() ? Key.EMPTY : type.prefix()))
			.flatMap((type) -> added(before, (from) -> checker().tryClass(type, from, true).problems()))
			.toList();
	}

	/**
	 * Returns the problems that a change gives {@code @Value}, log levels and bundles.
	 */
	List<Problem> ofOtherChanges(KeySet changed, Stack before) {
		List<Problem> problems = new ArrayList<>();
		if (!changed.hasKeyAtOrBelow(Key.EMPTY)) {
			return problems;
		}
		for (InjectedValue value : beans().injectedValues()) {
			added(before, (from) -> new InjectedValueCheck(from).problems(value)).forEach(problems::add);
		}
		if (changed.hasKeyAtOrBelow(TypeChecker.LOG_LEVELS)) {
			added(before, checker()::logLevelProblems).forEach(problems::add);
		}
		if (changed.hasKeyAtOrBelow(SslBundleCheck.BUNDLES) || changed.hasKeyAtOrBelow(SslBundleCheck.SERVER)) {
			added(before, (from) -> sslBundles(from).stream().map(Finding::problem).toList()).forEach(problems::add);
		}
		return problems;
	}

	private Stream<Problem> added(Stack before, Function<BindInputs, List<Problem>> check) {
		List<Problem> after = check.apply(this.inputs);
		List<Problem> known = after.isEmpty() ? List.of() : check.apply(this.inputs.with(before));
		return after.stream()
			.filter((problem) -> known.stream()
				.noneMatch((old) -> old.key().equals(problem.key()) && old.message().equals(problem.message())));
	}

	private Stream<Schema> triedClasses() {
		return this.inputs.types()
			.classes()
			.stream()
			.filter((type) -> this.next.record(type.type()) == null || this.inputs.types().record(type.type()) != type);
	}

	private List<Finding> sslBundles(BindInputs from) {
		return from.types()
			.classes()
			.stream()
			.filter((type) -> type.type() == SslProperties.class)
			.findFirst()
			.map((type) -> new SslBundleCheck(checker(), from, this.next.inputs().load().classLoader())
				.findings(beans().startsWebServer(), beans().addsSslBundles()))
			.orElse(List.of());
	}

	private TypeChecker checker() {
		return this.next.inputs().targets().checker();
	}

	private ApplicationBeans beans() {
		return this.next.inputs().targets().beans();
	}

}
