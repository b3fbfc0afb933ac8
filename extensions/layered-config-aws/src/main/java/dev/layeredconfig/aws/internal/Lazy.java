package dev.layeredconfig.aws.internal;

import java.util.function.Supplier;

import org.jspecify.annotations.Nullable;

/**
 * Something that is made on first use, and closed only if it was.
 *
 * @param <T> what is made
 */
final class Lazy<T extends AutoCloseable> {

	private @Nullable T value;

	synchronized T get(Supplier<T> maker) {
		if (this.value == null) {
			this.value = maker.get();
		}
		return this.value;
	}

	synchronized void close() throws Exception {
		if (this.value != null) {
			this.value.close();
		}
	}

}
