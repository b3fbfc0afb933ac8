package dev.layeredconfig.internal.bind;

import org.jspecify.annotations.Nullable;

/**
 * Hands the binder a value of our own. A bind handler can only do that from
 * {@code onFailure}, so this is thrown to get there.
 */
final class SuppliedValue extends RuntimeException {

	private static final long serialVersionUID = 1L;

	private final transient @Nullable Object value;

	SuppliedValue(@Nullable Object value) {
		super(null, null, false, false);
		this.value = value;
	}

	@Nullable Object value() {
		return this.value;
	}

}
