package dev.layeredconfig.internal.live;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;

import dev.layeredconfig.Problem;
import dev.layeredconfig.internal.bind.Binding;
import dev.layeredconfig.internal.bind.Bound;
import dev.layeredconfig.internal.schema.Schema;
import dev.layeredconfig.internal.stack.Difference;
import dev.layeredconfig.internal.stack.Names;
import dev.layeredconfig.internal.stack.Notices;
import dev.layeredconfig.internal.stack.OverrideLevels;
import dev.layeredconfig.internal.stack.Resolved;
import dev.layeredconfig.internal.stack.Settings;
import dev.layeredconfig.internal.stack.Stack;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.properties.source.ConfigurationPropertyName;

/**
 * Every record, bound from one stack. It does not change; a reload makes the next one,
 * and takes over each record that nothing touched.
 */
final class Generation {

	private static final String HELD = "held until restart";

	final Inputs inputs;

	/** What the sources and overrides say. */
	final Stack wanted;

	/** The same, under the start-up values of {@code @Fixed} keys that have changed. */
	final Stack stack;

	/** The records of {@link #stack}. A type keeps its position in every generation. */
	final Map<Class<?>, Bound> bounds;

	final @Nullable Object[] instances;

	final Set<String> needsRestart = new TreeSet<>();

	final List<Problem> problems;

	/** What differs from the generation before; null during the start. */
	final @Nullable Difference difference;

	/** The records of {@link #wanted}, which a restart would give. */
	final Map<Class<?>, Bound> afterRestart;

	/** Each record as it was first bound. */
	final Map<Class<?>, Bound> first;

	final Routes routes = new Routes(this);

	/** Makes the generation that holds no record yet. */
	Generation(Inputs inputs) {
		this.inputs = inputs;
		this.wanted = inputs.base().under(inputs.overrides().levels());
		this.stack = this.wanted;
		this.bounds = Map.of();
		this.afterRestart = Map.of();
		this.first = Map.of();
		this.instances = new Object[0];
		this.difference = null;
		this.problems = problems();
	}

	/**
	 * Makes the next generation.
	 * @param more types to bind for the first time
	 * @param starting whether {@code @Fixed} values may still change
	 */
	Generation(Generation earlier, Inputs inputs, Collection<Class<?>> more, boolean starting) {
		this.inputs = inputs;
		this.wanted = inputs.base().under(inputs.overrides().levels());

		boolean all = inputs.binding() != earlier.inputs.binding() || !earlier.problems.isEmpty()
				|| !inputs.base().settings().equals(earlier.wanted.settings());
		Difference change = (starting && all) ? null : new Difference(earlier.wanted, this.wanted);
		this.afterRestart = new LinkedHashMap<>(earlier.afterRestart);
		this.afterRestart.replaceAll((type, bound) -> (all || change == null || bound.isAffectedBy(change))
				? bind(type, this.wanted, null).keepIdentity(Objects.requireNonNull(earlier.bounds.get(type))) : bound);
		more.forEach((type) -> this.afterRestart.computeIfAbsent(type, (key) -> bind(type, this.wanted, null)));
		this.first = new HashMap<>(this.afterRestart);
		if (!starting) {
			this.first.putAll(earlier.first);
		}
		Map<String, Resolved> held = new LinkedHashMap<>();
		this.afterRestart.forEach((type, bound) -> hold(bound, Objects.requireNonNull(this.first.get(type)), held));
		boolean holding = !this.needsRestart.isEmpty();
		this.stack = holding ? this.wanted.under(List.of(OverrideLevels.holding(HELD, held, earlier.stack)))
				: this.wanted;
		Difference effect = (holding || earlier.stack != earlier.wanted) ? new Difference(earlier.stack, this.stack)
				: change;
		this.difference = effect;
		this.bounds = new LinkedHashMap<>(this.afterRestart);
		if (effect != change) {
			this.bounds.replaceAll((type, bound) -> {
				Bound before = earlier.bounds.get(type);
				Bound now = holding ? bind(type, this.stack, this.first.get(type)) : bound.copy();
				return (before != null) ? now.keepIdentity(before) : now;
			});
		}
		this.instances = this.bounds.values().stream().map(Bound::instance).toArray();
		this.problems = problems();
	}

	private Bound bind(Class<?> type, Stack from, @Nullable Bound held) {
		return this.inputs.binding().bind(this.inputs.schema(type), from, this.inputs.catalog(), held);
	}

	private void hold(Bound now, Bound atStart, Map<String, Resolved> held) {
		Set<String> changed = (now != atStart && now.problems().isEmpty()) ? now.fixedChanges(atStart) : Set.of();
		if (!changed.isEmpty()) {
			this.needsRestart.addAll(changed);
			// All of them, since a list comes whole from one source.
			held.putAll(atStart.fixedValues());
		}
	}

	private List<Problem> problems() {
		Set<Problem> found = new LinkedHashSet<>(this.inputs.base().problems());
		found.addAll(this.inputs.overrides().problems());
		this.afterRestart.values().forEach((bound) -> found.addAll(bound.problems()));
		if (found.isEmpty()) {
			this.bounds.values().forEach((bound) -> found.addAll(bound.problems()));
		}
		return Binding.withoutEchoes(found);
	}

	int indexOf(Class<?> type) {
		return new ArrayList<>(this.bounds.keySet()).indexOf(type);
	}

	boolean isFixed(String key) {
		ConfigurationPropertyName name = Names.of(key);
		return this.bounds.values().stream().anyMatch((bound) -> bound.isFixed(name));
	}

	/** Gives the keys whose values differ from the generation before. */
	SortedSet<String> changedKeys() {
		SortedSet<String> keys = new TreeSet<>(
				(this.difference != null) ? this.difference.changes().keySet() : Set.of());
		// The JVM sets this one when a zone is first needed.
		keys.removeIf((key) -> key.equals("user.timezone") || isFixed(key));
		return keys;
	}

	/**
	 * Gives the problems, with those outside the records.
	 * @param earlier the generation to replace, whose JavaBeans are about to be rebound
	 */
	List<Problem> audit(@Nullable Generation earlier, Notices notices) {
		Set<Problem> found = new LinkedHashSet<>(this.problems);
		Settings.Reaction reaction = this.stack.settings().unresolvedPlaceholders();
		if (reaction != Settings.Reaction.IGNORE) {
			Binding
				.unresolved(this.stack,
						found.stream().map((problem) -> Names.of(problem.key())).collect(Collectors.toSet()))
				.forEach((reaction == Settings.Reaction.FAIL) ? found::add
						: (problem) -> notices.once(problem.key() + ": " + problem.message()));
		}
		if (earlier != null && this.difference != null && this.inputs.base().problems().isEmpty()) {
			for (Schema bean : this.inputs.catalog().beans()) {
				if (this.difference.touches(Names.squash(bean.prefix().toString()))) {
					found.addAll(trial(bean, earlier));
				}
			}
		}
		return List.copyOf(found);
	}

	/** A fresh instance lacks what its bean method set, so only a new problem counts. */
	private List<Problem> trial(Schema bean, Generation earlier) {
		Binding binding = this.inputs.binding();
		List<Problem> now = new ArrayList<>(binding.trial(bean, this.stack, this.inputs.catalog()));
		if (!now.isEmpty()) {
			now.removeAll(binding.trial(bean, earlier.stack, this.inputs.catalog()));
		}
		return now;
	}

}
