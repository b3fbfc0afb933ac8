package dev.layeredconfig.internal.logging;

import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

import dev.layeredconfig.internal.secrecy.SecretMatcher;
import org.jspecify.annotations.Nullable;

/**
 * Prints like another exception, without its secrets. An exception's message cannot be
 * changed, so this takes its place in the output. It is never thrown.
 */
final class MaskedException extends RuntimeException {

	private static final long serialVersionUID = 1L;

	private final String className;

	private final String firstLine;

	private MaskedException(Throwable original, SecretMatcher secrets) {
		super(mask(original.getMessage(), secrets));
		this.className = classNameOf(original);
		this.firstLine = secrets.mask(String.valueOf(original.toString()));
		setStackTrace(original.getStackTrace());
	}

	/** Returns a masked copy of a chain, or null if it holds no secret. */
	static @Nullable Throwable copyOf(@Nullable Throwable thrown, SecretMatcher secrets) {
		return (thrown != null && holdsSecret(thrown, secrets)) ? copy(thrown, secrets, new IdentityHashMap<>()) : null;
	}

	/** Returns the class of an exception, or of the one that it stands for. */
	static String classNameOf(Throwable thrown) {
		return (thrown instanceof MaskedException masked) ? masked.className : thrown.getClass().getName();
	}

	private static boolean holdsSecret(Throwable thrown, SecretMatcher secrets) {
		Set<Throwable> seen = Collections.newSetFromMap(new IdentityHashMap<>());
		Deque<Throwable> open = new ArrayDeque<>(List.of(thrown));
		while (!open.isEmpty()) {
			Throwable next = open.remove();
			if (seen.add(next)) {
				if (secrets.occursIn(next.getMessage()) || secrets.occursIn(next.toString())) {
					return true;
				}
				Collections.addAll(open, next.getSuppressed());
				if (next.getCause() != null) {
					open.add(next.getCause());
				}
			}
		}
		return false;
	}

	private static Throwable copy(Throwable original, SecretMatcher secrets, Map<Throwable, Throwable> copies) {
		Throwable known = copies.get(original);
		if (known != null) {
			return known;
		}
		Throwable copy = new MaskedException(original, secrets);
		copies.put(original, copy);
		Throwable cause = original.getCause();
		if (cause != null && !cause.equals(original)) {
			copy.initCause(copy(cause, secrets, copies));
		}
		for (Throwable suppressed : original.getSuppressed()) {
			copy.addSuppressed(copy(suppressed, secrets, copies));
		}
		return copy;
	}

	private static @Nullable String mask(@Nullable String text, SecretMatcher secrets) {
		return (text != null) ? secrets.mask(text) : null;
	}

	@Override
	public String toString() {
		return this.firstLine;
	}

}
