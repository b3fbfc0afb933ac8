package dev.layeredconfig.internal.command;

import java.util.List;

import dev.layeredconfig.InvalidConfigException;
import dev.layeredconfig.Problem;
import org.jspecify.annotations.Nullable;

/**
 * Travels as a suppressed exception with a failure that a command has put into words.
 * Where the command does not end the JVM, Boot then logs those words instead of the
 * failure, which may quote a line of a file.
 */
public final class WordedFailure extends RuntimeException {

	private static final long serialVersionUID = 1L;

	private WordedFailure(InvalidConfigException report) {
		super(null, report, false, false);
	}

	static void attach(Throwable failure, List<Problem> problems) {
		failure.addSuppressed(new WordedFailure(new InvalidConfigException(problems)));
	}

	/** Returns the report that was attached to a failure, if any. */
	public static @Nullable InvalidConfigException reportOf(Throwable failure) {
		for (Throwable suppressed : failure.getSuppressed()) {
			if (suppressed instanceof WordedFailure) {
				return (InvalidConfigException) suppressed.getCause();
			}
		}
		return null;
	}

}
