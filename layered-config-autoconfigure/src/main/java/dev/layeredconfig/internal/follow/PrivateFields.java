package dev.layeredconfig.internal.follow;

import org.jspecify.annotations.Nullable;

import org.springframework.beans.DirectFieldAccessor;

/** Reads what Hikari and Boot do not make public. */
final class PrivateFields {

	private PrivateFields() {
	}

	/** Returns null if there is no owner, or its version has no such field. */
	static @Nullable Object read(@Nullable Object owner, String name) {
		DirectFieldAccessor fields = (owner != null) ? new DirectFieldAccessor(owner) : null;
		return (fields != null && fields.isReadableProperty(name)) ? fields.getPropertyValue(name) : null;
	}

}
