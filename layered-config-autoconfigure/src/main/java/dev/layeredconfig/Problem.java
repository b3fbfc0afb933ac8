package dev.layeredconfig;

import java.io.Serializable;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

import org.jspecify.annotations.Nullable;

/**
 * One thing that is wrong with the configuration. No part of it holds a secret.
 *
 * @param kind what sort of fault it is
 * @param key the key at fault, or the location of a layer that did not load
 * @param origin where the value came from, such as {@code application.yml:4}; null if
 * nothing set it
 * @param message the cause and, where there is one, the fix
 * @param details further lines of the report by their label, such as {@code value} and
 * {@code about}
 */
public record Problem(Kind kind, String key, @Nullable String origin, String message,
		Map<String, String> details) implements Serializable {

	public Problem {
		details = Collections.unmodifiableMap(new LinkedHashMap<>(details));
	}

	public Problem(Kind kind, String key, @Nullable String origin, String message) {
		this(kind, key, origin, message, Map.of());
	}

	/**
	 * The sorts of fault. Later releases may add to them.
	 */
	public enum Kind {

		/** A required value is not set, or is empty. */
		MISSING,

		/** A value does not convert, or breaks a constraint or a rule. */
		INVALID,

		/** No record has this key. */
		UNKNOWN_KEY,

		/** Nothing answers a placeholder. */
		UNRESOLVED,

		/** Two settings, or a plan and a later change, contradict each other. */
		CONFLICT,

		/** Values or settings depend on each other in a circle. */
		CYCLE,

		/** A source sets something that it may not. */
		UNTRUSTED,

		/** A file, secret or field does not exist: all that {@code optional} forgives. */
		NOT_FOUND,

		/** The caller may not read a file or secret. */
		DENIED,

		/** A secret exists, but is disabled or being deleted. */
		DISABLED,

		/** A store limits the rate of requests. */
		THROTTLED,

		/** A store cannot be reached, fails, or does not answer in time. */
		UNREACHABLE,

		/** A file, location, reference or reply cannot be read or parsed. */
		MALFORMED,

		/** No key at hand opens a SOPS file. */
		NO_KEY,

		/** A SOPS file was edited after encryption, or a checksum does not match. */
		TAMPERED,

		/** A file given as SOPS was never encrypted. */
		NOT_ENCRYPTED,

		/** A file holds merge-conflict markers. */
		MERGE_CONFLICT,

		/** A scheme, step or format needs a module that is not on the class path. */
		UNSUPPORTED,

		/** A size, count or depth is past its limit. */
		LIMIT

	}

}
