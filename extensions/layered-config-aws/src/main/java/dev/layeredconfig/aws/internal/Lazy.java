package dev.layeredconfig.aws.internal;

import java.util.function.Supplier;

import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.utils.SdkAutoCloseable;

/**
 * Something that is made on first use, and closed only if it was.
 *
 * @param <T> what is made
 */
final class Lazy<T extends SdkAutoCloseable> {

	private @Nullable T value;

	synchronized T get(Supplier<T> maker) {
		if (this.value == null) {
			this.value = maker.get();
		}
		return this.value;
	}

	synchronized void close() {
		if (this.value != null) {
			this.value.close();
		}
	}

}
