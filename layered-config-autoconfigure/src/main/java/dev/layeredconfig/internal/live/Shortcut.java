package dev.layeredconfig.internal.live;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import java.util.stream.Stream;

import dev.layeredconfig.Subscription;
import dev.layeredconfig.internal.bind.BindInputs;
import dev.layeredconfig.internal.check.BoundRecord;
import dev.layeredconfig.internal.check.RecordRecipe;
import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.pipeline.Generation;
import dev.layeredconfig.internal.pipeline.Inputs;
import dev.layeredconfig.internal.pipeline.Pipeline;
import dev.layeredconfig.internal.schema.Schema;
import dev.layeredconfig.internal.stack.Resolved;
import dev.layeredconfig.internal.stack.Stack;
import org.jspecify.annotations.Nullable;

/**
 * Replaces simple values in one generation's records without the pipeline, for scopes and
 * explicit values. It takes only keys that nothing but one record's component can depend
 * on, and leaves every problem to the pipeline. The two give the same result as long as
 * constructors and converters depend on nothing but their arguments and the
 * {@code Environment}; {@code ShortcutPropertyTests} compares them.
 */
final class Shortcut {

	private final Generation generation;

	private final Pipeline.EnvironmentView environment;

	private final Map<String, Target> targets = new HashMap<>();

	Shortcut(Generation generation, Pipeline.EnvironmentView environment) {
		this.generation = generation;
		this.environment = environment;
		// The pipeline tries a class that has our annotations on every change.
		if (generation.inputs().stage().isProvisional() || !generation.loaded().problems().isEmpty()
				|| !generation.held().isEmpty() || generation.types().classes().stream().anyMatch(Schema::annotated)) {
			return;
		}
		Map<String, Target> found = unlessItReadsTheEnvironment(this::findTargets);
		this.targets.putAll((found != null) ? found : Map.of());
	}

	boolean isFor(Generation other) {
		return this.generation == other;
	}

	private Map<String, Target> findTargets() {
		Inputs.Targets all = this.generation.inputs().targets();
		BindInputs inputs = this.generation.inputs().forBinding(this.generation.stack(), null);
		List<Key> asked = askedByPlaceholders();
		Map<String, Target> found = new HashMap<>();
		for (Class<?> type : all.records()) {
			Schema schema = Objects.requireNonNull(all.types().record(type));
			// Every record is bound, so that any reading of the Environment shows.
			BoundRecord bound = all.checker().bind(schema, inputs);
			if (bound.instance() == null || bound.otherReads() == null) {
				return Map.of();
			}
			RecordRecipe recipe = all.checker().recipeOf(schema, inputs);
			if (recipe != null) {
				Target target = new Target(type, all.records().indexOf(type), recipe);
				recipe.replaceableKeys()
					.filter((key) -> asked.stream().noneMatch(Key.of(key)::hasSameLetters)
							&& !isReadByOthers(Key.of(key), schema))
					.forEach((key) -> found.put(key, target));
			}
		}
		return found;
	}

	private List<Key> askedByPlaceholders() {
		Stack stack = this.generation.stack();
		Stream<Resolved> inRecords = this.generation.inEffect()
			.records()
			.values()
			.stream()
			.flatMap((record) -> Stream.concat(record.leaves().stream().map(BoundRecord.Leaf::resolved),
					Stream.ofNullable(record.otherReads()).flatMap(List::stream)));
		return Stream.concat(stack.effectiveTemplates().stream().map(stack::resolve), inRecords)
			.flatMap((resolved) -> resolved.asked().stream())
			.map(Key::of)
			.distinct()
			.toList();
	}

	private boolean isReadByOthers(Key key, Schema owner) {
		return key.isSetting() || this.generation.types()
			.all()
			.filter((other) -> other != owner)
			.anyMatch((other) -> key.isAtOrBelow(other.prefix()) || other.borrows(key));
	}

	/**
	 * Returns a record with some values replaced, or null to leave it to the pipeline.
	 */
	@Nullable Object record(Class<?> type, Map<String, Object> values) {
		Target target = targetOf(values);
		return (target != null && target.type() == type) ? make(target, values) : null;
	}

	/**
	 * Returns all of the generation's records with some values replaced, or null
	 * likewise.
	 */
	@Nullable Object @Nullable [] instances(Map<String, Object> values) {
		Target target = targetOf(values);
		Object made = (target != null) ? make(target, values) : null;
		if (target == null || made == null) {
			return null;
		}
		@Nullable Object[] instances = this.generation.instances().clone();
		instances[target.position()] = made;
		return instances;
	}

	/** Returns the one record that all the keys are for. */
	private @Nullable Target targetOf(Map<String, Object> values) {
		Target only = null;
		for (String key : values.keySet()) {
			Target target = this.targets.get(key);
			if (target == null || (only != null && only != target)) {
				return null;
			}
			only = target;
		}
		return only;
	}

	/**
	 * Whether a record that looks unchanged keeps its identity is for the pipeline to
	 * say.
	 */
	private @Nullable Object make(Target target, Map<String, Object> values) {
		Object made = unlessItReadsTheEnvironment(() -> target.recipe().make(values));
		Object present = this.generation.instances()[target.position()];
		return (made != null && made.equals(present)) ? null : made;
	}

	/** A constructor, converter or validator that does may depend on any key. */
	private <T> @Nullable T unlessItReadsTheEnvironment(Supplier<@Nullable T> work) {
		AtomicBoolean read = new AtomicBoolean();
		try (Subscription watching = this.environment.answerFrom((name) -> {
			read.set(true);
			return this.generation.stack().lookUp(name);
		})) {
			T result = work.get();
			return read.get() ? null : result;
		}
	}

	/**
	 * A record that has a recipe.
	 *
	 * @param position its place among the generation's instances
	 */
	private record Target(Class<?> type, int position, RecordRecipe recipe) {
	}

}
