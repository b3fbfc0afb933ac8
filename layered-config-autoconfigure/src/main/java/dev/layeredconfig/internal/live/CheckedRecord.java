package dev.layeredconfig.internal.live;

import java.util.List;

import dev.layeredconfig.Checked;
import dev.layeredconfig.InvalidConfigException;
import dev.layeredconfig.Problem;
import org.jspecify.annotations.Nullable;

import org.springframework.util.Assert;

/**
 * The result of binding one record with explicit values: the record, or its problems.
 */
record CheckedRecord<T>(@Nullable T instance, List<Problem> problems) implements Checked<T> {

	@Override
	public T value() {
		if (!this.problems.isEmpty()) {
			throw new InvalidConfigException(this.problems);
		}
		Assert.state(this.instance != null, "An offline check reads no secrets, so it makes no record that holds one");
		return this.instance;
	}

	@Override
	public String toString() {
		return "Checked[problems=" + this.problems + "]";
	}

}
