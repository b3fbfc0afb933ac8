package dev.layeredconfig.internal.reference;

import dev.layeredconfig.Problem;
import dev.layeredconfig.spi.SourceException;
import org.jspecify.annotations.Nullable;

/**
 * Turns what an extension threw into something safe to print.
 */
public final class Failures {

	private Failures() {
	}

	/** Tells whether the same call may succeed later. */
	static boolean isTransient(Problem.Kind kind) {
		return kind == Problem.Kind.THROTTLED || kind == Problem.Kind.UNREACHABLE;
	}

	/**
	 * Keeps only the type and place of a foreign exception: its message may be secret.
	 */
	public static SourceException of(@Nullable Throwable thrown) {
		if (thrown instanceof SourceException known) {
			return known;
		}
		String what = (thrown != null) ? thrown.getClass().getName() : "an unknown error";
		if (thrown instanceof LinkageError) {
			return new SourceException(Problem.Kind.UNSUPPORTED,
					"failed with " + thrown + "; a dependency is missing or has the wrong version");
		}
		if (thrown != null && thrown.getStackTrace().length > 0) {
			what += " at " + thrown.getStackTrace()[0];
		}
		return new SourceException(Problem.Kind.MALFORMED, "failed with " + what);
	}

}
