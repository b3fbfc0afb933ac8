package dev.layeredconfig.internal.audit;

import dev.layeredconfig.Problem;
import org.jspecify.annotations.Nullable;

/**
 * A warning or a note. No part of it holds a secret.
 *
 * @param key the key; for {@link Kind#UNREAD_PREFIX} the prefix
 * @param origin where it was set
 */
public record AuditFinding(Kind kind, String key, @Nullable String origin, String message) {

	/** Reads one of the pipeline's warnings, most of which are "key: message". */
	public static AuditFinding parse(String warning) {
		int colon = warning.indexOf(": ");
		return (colon > 0 && warning.lastIndexOf(' ', colon) < 0)
				? new AuditFinding(Kind.OTHER, warning.substring(0, colon), null, warning.substring(colon + 2))
				: new AuditFinding(Kind.OTHER, "", null, warning);
	}

	public Problem toProblem() {
		return new Problem(this.kind.isAboutNamesOnly() ? Problem.Kind.UNKNOWN_KEY : Problem.Kind.INVALID, this.key,
				this.origin, this.message);
	}

	public enum Kind {

		/** Metadata says that the key is no longer bound. */
		REMOVED_KEY,

		/** The key is misspelt, misplaced, or not among those of its group. */
		UNKNOWN_KEY,

		/** The value does not convert to the type that metadata gives. */
		INVALID_VALUE,

		/** A placeholder was meant to be a reference. */
		MISTAKEN_REFERENCE,

		/** Nothing depends on an active profile. */
		UNKNOWN_PROFILE,

		/** A warning that came up while binding. */
		OTHER,

		/** A note: the key is deprecated, but works. */
		DEPRECATED_KEY,

		/** A note: nothing on the class path reads the prefix. */
		UNREAD_PREFIX,

		/** A note: the class path could not be searched. */
		NOT_CHECKED;

		boolean isNote() {
			return this == DEPRECATED_KEY || this == UNREAD_PREFIX || this == NOT_CHECKED;
		}

		/** Tells whether the message is sure to say nothing about a value. */
		public boolean isAboutNamesOnly() {
			return this == REMOVED_KEY || this == UNKNOWN_KEY || isNote();
		}

	}

}
