package dev.layeredconfig.internal.live;

import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

import dev.layeredconfig.Checked;
import dev.layeredconfig.InvalidConfigException;
import dev.layeredconfig.Live;
import dev.layeredconfig.Subscription;
import dev.layeredconfig.internal.check.BoundRecord;
import dev.layeredconfig.internal.pipeline.Candidate;
import dev.layeredconfig.internal.pipeline.Generation;
import dev.layeredconfig.internal.pipeline.Inputs;
import dev.layeredconfig.internal.pipeline.Overrides;
import dev.layeredconfig.internal.stack.OverrideValues;
import org.jspecify.annotations.Nullable;

/**
 * One record's {@link Live}. Making one costs nothing; the record is bound when it is
 * first needed.
 */
public final class LiveRecord<T> implements Live<T> {

	private final Class<T> type;

	private final CurrentGeneration current;

	private final Consumer<Class<?>> require;

	/** The record's position among every generation's instances; -1 until it is bound. */
	private volatile int index = -1;

	/** The record that every thread sees; null if that must be looked up. */
	private volatile @Nullable T shared;

	/**
	 * Makes the handle.
	 * @param require adds a record to the current generation, or throws its problems
	 */
	public LiveRecord(Class<T> type, CurrentGeneration current, Consumer<Class<?>> require) {
		this.type = type;
		this.current = current;
		this.require = require;
	}

	/**
	 * Makes sure that the current generation has the record, and returns its position.
	 */
	public int bind() {
		int known = this.index;
		if (known < 0) {
			this.require.accept(this.type);
			known = this.current.get().inputs().targets().records().indexOf(this.type);
			this.current.register(this::share);
			this.index = known;
		}
		return known;
	}

	private void share(@Nullable Generation generation) {
		this.shared = (generation != null) ? instanceIn(generation) : null;
	}

	@Override
	public T get() {
		T record = this.shared;
		return (record != null) ? record : lookUp();
	}

	@SuppressWarnings("unchecked")
	private T lookUp() {
		int position = bind();
		@Nullable Object[] instances = this.current.scopes().instances(this.current.get());
		Object instance = (position < instances.length) ? instances[position] : null;
		return (instance != null) ? (T) instance : check(this.current.forThread(), Map.of()).value();
	}

	/**
	 * Binds the record on its own, from a generation with some explicit values on top.
	 */
	public Checked<T> check(Generation generation, Map<String, ?> explicit) {
		try {
			Map<String, Object> values = OverrideValues.flatten(explicit);
			Shortcut shortcut = (generation == this.current.get() && !values.isEmpty())
					? this.current.shortcutOf(generation) : null;
			Object made = (shortcut != null) ? shortcut.record(this.type, values) : null;
			if (made != null) {
				return new CheckedRecord<>(this.type.cast(made), List.of());
			}
			Inputs inputs = generation.inputs().withOnTop(new Overrides(Overrides.Kind.EXPLICIT, values, List.of()));
			Candidate candidate = this.current.preview(inputs.with(inputs.targets().binding(List.of(this.type))),
					generation);
			return new CheckedRecord<>(this.type.cast(candidate.generation().instances()[0]), candidate.problems());
		}
		catch (InvalidConfigException ex) {
			return new CheckedRecord<>(null, ex.problems());
		}
	}

	@Override
	public Subscription onChange(BiConsumer<T, T> listener) {
		bind();
		return this.current.listeners().add((change) -> {
			Object before = instanceIn(change.before());
			Object after = instanceIn(change.after());
			if (before != null && after != null && before != after) {
				listener.accept(this.type.cast(before), this.type.cast(after));
			}
		});
	}

	/** Returns the record of a generation, or null if that has none. */
	public @Nullable T instanceIn(Generation generation) {
		BoundRecord record = generation.record(this.type);
		return (record != null) ? this.type.cast(record.instance()) : null;
	}

	@Override
	public String toString() {
		return "Live<" + this.type.getSimpleName() + ">";
	}

}
