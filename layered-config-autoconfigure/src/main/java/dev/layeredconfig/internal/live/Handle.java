package dev.layeredconfig.internal.live;

import java.util.function.BiConsumer;

import dev.layeredconfig.Live;
import dev.layeredconfig.Subscription;
import org.jspecify.annotations.Nullable;

/** One record's {@link Live}. */
final class Handle<T> implements Live<T> {

	final Class<T> type;

	final int index;

	private final State state;

	/**
	 * The value, where that is all there is to know. It is null during a swap, so that
	 * two handles never show two generations, and from the first scope on.
	 */
	private volatile @Nullable T plain;

	Handle(Class<T> type, int index, State state) {
		this.type = type;
		this.index = index;
		this.state = state;
	}

	void show(@Nullable Generation generation) {
		this.plain = (generation != null) ? this.type.cast(generation.instances[this.index]) : null;
	}

	@Override
	public T get() {
		T value = this.plain;
		return (value != null) ? value : this.state.view().get(this.type, this.index);
	}

	@Override
	public Subscription onChange(BiConsumer<T, T> listener) {
		return this.state.listeners().add((change) -> {
			Object before = (this.index < change.before().instances.length) ? change.before().instances[this.index]
					: null;
			Object after = (before != null) ? change.after().instances[this.index] : null;
			if (before != null && after != null && before != after) {
				listener.accept(this.type.cast(before), this.type.cast(after));
			}
		});
	}

	@Override
	public String toString() {
		return "Live<" + this.type.getSimpleName() + ">";
	}

}
