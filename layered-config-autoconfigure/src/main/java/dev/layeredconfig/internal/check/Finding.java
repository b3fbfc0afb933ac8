package dev.layeredconfig.internal.check;

import java.util.EnumSet;

import dev.layeredconfig.Problem;
import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.stack.Resolved;
import dev.layeredconfig.internal.stack.Stack;

/**
 * A problem of something that Spring binds itself, and how sure it is to stop the start.
 */
public record Finding(Problem problem, Outlook outlook) {

	/**
	 * Judges a problem.
	 * @param neededAtStart whether what has the problem is created during the start
	 */
	public static Finding of(Problem problem, boolean neededAtStart, Stack stack) {
		Resolved value = stack.effective(Key.of(problem.key()));
		boolean restsOnADefault = value != null
				&& value.asked().stream().anyMatch((name) -> !name.contains(":") && stack.lookUp(name) == null);
		boolean absent = problem.origin() == null || restsOnADefault
				|| EnumSet.of(Problem.Kind.MISSING, Problem.Kind.UNRESOLVED, Problem.Kind.NOT_FOUND)
					.contains(problem.kind());
		return new Finding(problem,
				!neededAtStart ? Outlook.FAILS_WHEN_USED : absent ? Outlook.FAILS_UNLESS_SUPPLIED : Outlook.FAILS);
	}

	/** Words a problem that does not stop the start. */
	public String asWarning() {
		String origin = this.problem.origin();
		return this.problem.key() + ": " + this.problem.message() + ((origin != null) ? " (" + origin + ")" : "")
				+ "; the start does not need it, but its first use will fail";
	}

	/** What will happen to the start. */
	public enum Outlook {

		/** A value is wrong. */
		FAILS,

		/** A value or file is missing, which a bean may yet supply. */
		FAILS_UNLESS_SUPPLIED,

		/** The start passes, because nothing needs the value yet. */
		FAILS_WHEN_USED

	}

}
