package dev.layeredconfig;

import java.util.List;

/**
 * Every problem that was found, at once. The message is the report. There is never a
 * cause, since a parser's or converter's exception may quote a secret.
 */
public final class InvalidConfigException extends RuntimeException {

	private static final long serialVersionUID = 1L;

	private final List<Problem> problems;

	public InvalidConfigException(List<Problem> problems) {
		super(report(problems), null);
		this.problems = List.copyOf(problems);
	}

	/**
	 * Gives the problems, in the report's order.
	 * @return the problems
	 */
	public List<Problem> problems() {
		return this.problems;
	}

	private static String report(List<Problem> problems) {
		StringBuilder text = new StringBuilder().append(problems.size())
			.append((problems.size() == 1) ? " configuration problem:" : " configuration problems:");
		for (Problem problem : problems) {
			text.append("\n\n  ").append(problem.key()).append(": ");
			text.append(problem.message().replace("\n", "\n      "));
			String origin = problem.origin();
			if (origin != null && !problem.details().containsKey("value") && !problem.message().contains(origin)
					&& !problem.key().contains(origin)) {
				text.append("\n      from    ").append(origin);
			}
			problem.details().forEach((label, line) -> text.append("\n      %-7s %s".formatted(label, line)));
		}
		return text.toString();
	}

}
