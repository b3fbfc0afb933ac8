package dev.layeredconfig.internal.live;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

import dev.layeredconfig.Checked;
import dev.layeredconfig.InvalidConfigException;
import dev.layeredconfig.Problem;
import dev.layeredconfig.internal.bind.Binding;
import dev.layeredconfig.internal.bind.Bound;
import dev.layeredconfig.internal.bind.Catalog;
import dev.layeredconfig.internal.bind.UnknownKeys;
import dev.layeredconfig.internal.schema.Schema;
import dev.layeredconfig.internal.stack.Level;
import dev.layeredconfig.internal.stack.Names;
import dev.layeredconfig.internal.stack.OverrideLevels;
import dev.layeredconfig.internal.stack.Stack;
import dev.layeredconfig.internal.stack.Value;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.properties.source.ConfigurationPropertyName;

/** A generation as one thread or call sees it: under its scopes and explicit values. */
final class View {

	static final String SCOPE = "scope";

	static final String EXPLICIT = "explicit";

	final Generation generation;

	final @Nullable Object[] instances;

	private final @Nullable View outer;

	private final String name;

	private final Map<String, Object> values;

	private volatile @Nullable Level level;

	private volatile @Nullable Stack stack;

	View(Generation generation) {
		this(generation, generation.instances, null, "", Map.of());
	}

	private View(Generation generation, @Nullable Object[] instances, @Nullable View outer, String name,
			Map<String, Object> values) {
		this.generation = generation;
		this.instances = instances;
		this.outer = outer;
		this.name = name;
		this.values = values;
	}

	Stack stack() {
		Stack made = this.stack;
		if (made == null) {
			made = (this.outer != null) ? this.outer.stack().under(List.of(level())) : this.generation.stack;
			this.stack = made;
		}
		return made;
	}

	private Level level() {
		Level made = this.level;
		if (made == null) {
			made = OverrideLevels.of(this.name, this.values);
			this.level = made;
		}
		return made;
	}

	/** Answers for the {@code Environment}, if a scope sets the key. */
	@Nullable Object property(String key) {
		if (this.outer == null) {
			return null;
		}
		ConfigurationPropertyName parsed = ConfigurationPropertyName.ofIfValid(key);
		Value value = (parsed != null) ? level().find(parsed) : level().get(key);
		return (value != null) ? value.raw() : this.outer.property(key);
	}

	/**
	 * Gives this view under one more scope.
	 * @throws InvalidConfigException if a key is unknown or any record would be invalid
	 */
	View under(Map<String, Object> scoped) {
		View view = new View(this.generation, this.instances.clone(), this, SCOPE, scoped);
		Routes.Route route = route(scoped);
		Object quick = (route != null) ? route.shortcut().apply(scoped.values().iterator().next()) : null;
		if (route != null && quick != null) {
			view.instances[route.index()] = quick;
			return view;
		}
		Set<Problem> problems = new LinkedHashSet<>(view.refusals(null));
		List<String> keys = Stream.iterate(view, Objects::nonNull, (each) -> each.outer)
			.flatMap((each) -> each.values.keySet().stream())
			.map(Names::squash)
			.toList();
		int index = 0;
		for (Bound bound : this.generation.bounds.values()) {
			if (keys.stream().anyMatch((key) -> bound.mayOwn(key) || bound.mayRead(key))) {
				Bound rebound = view.bind(bound.schema().type()).keepIdentity(bound);
				view.instances[index] = rebound.instance();
				rebound.problems().stream().filter((problem) -> isNew(problem, problems)).forEach(problems::add);
			}
			index++;
		}
		if (!problems.isEmpty()) {
			throw new InvalidConfigException(Binding.withoutEchoes(problems));
		}
		return view;
	}

	/**
	 * Gives one record with some values replaced.
	 * @param index the record's position, or -1 if the generation does not hold it
	 */
	<T> Checked<T> check(Class<T> type, int index, Map<String, ?> explicit) {
		Routes.Route route = route(explicit);
		Object quick = (route != null && route.index() == index)
				? route.shortcut().apply(explicit.values().iterator().next()) : null;
		if (quick != null) {
			return new Verdict<>(type.cast(quick), List.of());
		}
		try {
			View view = new View(this.generation, this.instances, this, EXPLICIT, OverrideLevels.flatten(explicit));
			Set<Problem> problems = new LinkedHashSet<>(this.generation.inputs.base().problems());
			problems.addAll(view.refusals(this.generation.inputs.schema(type)));
			Bound bound = view.bind(type);
			bound.problems().stream().filter((problem) -> isNew(problem, problems)).forEach(problems::add);
			return new Verdict<>(type.cast(bound.instance()), Binding.withoutEchoes(problems));
		}
		catch (InvalidConfigException ex) {
			return new Verdict<>(null, ex.problems());
		}
	}

	private static boolean isNew(Problem problem, Set<Problem> known) {
		return problem.kind() != Problem.Kind.UNKNOWN_KEY
				|| known.stream().noneMatch((other) -> Names.of(other.key()).equals(Names.of(problem.key())));
	}

	/**
	 * A shortcut starts from the generation's record, so no scope may have changed it.
	 */
	private Routes.@Nullable Route route(Map<String, ?> given) {
		Routes.Route route = (given.size() == 1) ? this.generation.routes.find(given.keySet().iterator().next()) : null;
		return (route != null && this.instances[route.index()] == this.generation.instances[route.index()]) ? route
				: null;
	}

	private List<Problem> refusals(@Nullable Schema only) {
		Catalog catalog = this.generation.inputs.catalog();
		List<Problem> problems = new ArrayList<>(
				new UnknownKeys(catalog).inOverrides(this.values.keySet(), only, this.generation.stack));
		for (String key : this.values.keySet()) {
			if (this.generation.isFixed(key)) {
				problems.add(new Problem(Problem.Kind.INVALID, key, null,
						"is @Fixed, so no override applies; change it in a source, and restart"));
			}
		}
		return problems;
	}

	Bound bind(Class<?> type) {
		Inputs inputs = this.generation.inputs;
		return inputs.binding().bind(inputs.schema(type), stack(), inputs.catalog(), this.generation.bounds.get(type));
	}

	/**
	 * Gives a record.
	 * @param index the record's position in a generation that holds it, or -1
	 */
	@SuppressWarnings("unchecked")
	<T> T get(Class<T> type, int index) {
		Object instance = (index >= 0 && index < this.instances.length) ? this.instances[index] : null;
		return (instance != null) ? (T) instance : check(type, -1, Map.of()).value();
	}

}
