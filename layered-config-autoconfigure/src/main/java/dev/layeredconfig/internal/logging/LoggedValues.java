package dev.layeredconfig.internal.logging;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;

import dev.layeredconfig.internal.secrecy.SecretMatcher;
import org.jspecify.annotations.Nullable;

import org.springframework.util.StringUtils;

/** Masks the objects that come with an event: arguments, context and key-value pairs. */
record LoggedValues(SecretMatcher secrets) {

	/** Tells whether an object's text holds a secret. */
	boolean isSecret(@Nullable Object value) {
		return value != null && this.secrets.occursIn(textOf(value));
	}

	/** Returns the masked text of an object that holds a secret, or else the object. */
	@Nullable Object mask(@Nullable Object value) {
		return (value != null && isSecret(value)) ? this.secrets.mask(textOf(value)) : value;
	}

	boolean holdsSecret(Map<String, ?> entries) {
		for (Map.Entry<String, ?> entry : entries.entrySet()) {
			if (isSecret(entry.getKey()) || isSecret(entry.getValue())) {
				return true;
			}
		}
		return false;
	}

	Map<String, @Nullable Object> maskEntries(Map<String, ?> entries) {
		Map<String, @Nullable Object> masked = new LinkedHashMap<>();
		entries.forEach((key, value) -> masked.put((String) mask(key), mask(value)));
		return masked;
	}

	/**
	 * Tells whether a secret is among arguments that the message may have no placeholder
	 * for. Some structured formats print those too.
	 */
	boolean hasSecretBeyond(@Nullable String format, @Nullable Object @Nullable [] arguments) {
		if (arguments == null || (format != null && format.indexOf('\\') < 0
				&& StringUtils.countOccurrencesOf(format, "{}") >= arguments.length)) {
			return false;
		}
		return Arrays.stream(arguments).anyMatch(this::isSecret);
	}

	private static String textOf(Object value) {
		if (value instanceof String text) {
			return text;
		}
		try {
			return value.getClass().isArray() ? Arrays.deepToString(new Object[] { value })
					: String.valueOf(value.toString());
		}
		catch (Throwable ex) {
			// Such as the stack overflow of objects that print each other. The back end
			// cannot print it either, and has its own way to say so.
			return "";
		}
	}

}
