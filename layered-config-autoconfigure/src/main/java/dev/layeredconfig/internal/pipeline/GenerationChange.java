package dev.layeredconfig.internal.pipeline;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import dev.layeredconfig.Follower;
import dev.layeredconfig.InvalidConfigException;
import dev.layeredconfig.Problem;
import dev.layeredconfig.internal.audit.ShownKeys;
import dev.layeredconfig.internal.bind.BindInputs;
import dev.layeredconfig.internal.check.BoundRecord;
import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.key.KeySet;
import dev.layeredconfig.internal.stack.Value;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.util.ClassUtils;

/**
 * What a follower sees of a generation.
 *
 * @param inputs what the generation's objects were bound from
 */
public record GenerationChange(Generation generation, BindInputs inputs, Set<String> keys) implements Follower.Change {

	public GenerationChange {
		keys = Collections.unmodifiableSet(new TreeSet<>(keys));
	}

	public static GenerationChange of(Generation generation, Set<String> keys) {
		return new GenerationChange(generation, generation.inputs().forBinding(generation.stack(), generation.held()),
				keys);
	}

	@Override
	public Set<String> keysBelow(String prefix) {
		KeySet wanted = new KeySet(List.of(Key.of(prefix)));
		return this.keys.stream()
			.filter((key) -> prefix.isEmpty() || wanted.covers(Key.of(key)))
			.collect(Collectors.toCollection(TreeSet::new));
	}

	@Override
	public <T> T get(Class<T> type) {
		BoundRecord bound = this.generation.record(type);
		if (bound == null) {
			Inputs.Targets targets = this.generation.inputs().targets().binding(List.of(type));
			bound = targets.checker()
				.bind(Objects.requireNonNull(targets.types().record(type)), this.inputs.with(targets.types()));
		}
		if (bound.instance() == null) {
			throw new InvalidConfigException(bound.problems());
		}
		return type.cast(bound.instance());
	}

	@Override
	public Binder binder() {
		return new Binder(this.inputs.stack().adapters(), this.inputs.stack()::resolvePlaceholders);
	}

	/** Words what a follower has thrown, without any secret of this change's keys. */
	public Problem problemOf(Follower follower, Throwable failure, @Nullable Generation before) {
		Throwable cause = NestedExceptionUtils.getMostSpecificCause(failure);
		return masked(new Problem(Problem.Kind.INVALID, this.keys.isEmpty() ? "follower" : this.keys.iterator().next(),
				null, ClassUtils.getUserClass(follower).getSimpleName() + " failed with "
						+ cause.getClass().getSimpleName() + ": " + cause.getMessage()),
				before);
	}

	/** A client's own message may quote the old password or the new one. */
	Problem masked(Problem problem, @Nullable Generation before) {
		List<Generation> generations = Stream.of(this.generation, before).filter(Objects::nonNull).toList();
		List<String> involved = generations.stream()
			.flatMap((each) -> this.keys.stream()
				.map((key) -> each.stack().effective(Key.of(key)))
				.filter((value) -> value != null && each.inEffect().redaction().masks(value.value().key(), value))
				.map((value) -> String.valueOf(Objects.requireNonNull(value).text())))
			.toList();
		UnaryOperator<String> scrub = (text) -> generations.stream()
			.map((each) -> each.inEffect().redaction().texts())
			.reduce(text,
					(soFar, secrets) -> Objects.requireNonNullElse(
							secrets.scrub(soFar, involved, List.of("password", "certificate", "private", "database")),
							"is refused, with a message that is withheld because it may quote part of a secret"),
					(one, other) -> other);
		Map<String, String> details = new LinkedHashMap<>(problem.details());
		details.replaceAll((label, line) -> scrub.apply(line));
		Value value = this.generation.stack().find(Key.of(problem.key()));
		String key = this.keys.contains(problem.key())
				? new ShownKeys(generations.stream().map(Generation::stack).toList()).nameOf(Key.of(problem.key()))
				: problem.key();
		return new Problem(problem.kind(), key,
				(problem.origin() != null || value == null) ? problem.origin() : value.origin(),
				scrub.apply(problem.message()), details);
	}

	@Override
	public String toString() {
		return "Change"
				+ this.keys.stream().map(Key::of).map(new ShownKeys(List.of(this.generation.stack()))::nameOf).toList();
	}

}
