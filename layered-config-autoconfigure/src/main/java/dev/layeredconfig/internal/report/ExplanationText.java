package dev.layeredconfig.internal.report;

import dev.layeredconfig.Explanation;

/** Explanations for a terminal. */
public final class ExplanationText {

	private ExplanationText() {
	}

	public static String of(Explanation explanation) {
		Explanation.Candidate winner = explanation.winner();
		StringBuilder text = new StringBuilder(oneLine(explanation.key()));
		text.append((winner != null) ? " = " + oneLine(winner.value()) : " is not set").append('\n');
		if (winner != null) {
			line(text, "from", place(winner));
		}
		explanation.steps().forEach((step) -> line(text, "through", step.expression() + " from " + step.origin()));
		explanation.shadowed().forEach((loser) -> line(text, "shadows", loser.value() + " at " + place(loser)));
		if (explanation.defaultValue() != null && (winner == null || !winner.layer().equals("default"))) {
			line(text, "default", explanation.defaultValue());
		}
		return text.toString();
	}

	/** Boot's names for its files only repeat the origin, at length. */
	private static String place(Explanation.Candidate candidate) {
		boolean same = candidate.layer().equals(candidate.origin()) || candidate.layer().startsWith("Config resource ");
		return candidate.origin() + (same ? "" : " (" + candidate.layer() + ")");
	}

	private static void line(StringBuilder text, String label, String content) {
		text.append("    %-7s %s\n".formatted(label, oneLine(content)));
	}

	/** Spells out control characters, which could forge lines or drive the terminal. */
	public static String oneLine(String text) {
		StringBuilder result = new StringBuilder();
		for (char c : text.toCharArray()) {
			result.append((c == '\n') ? "\\n" : (c == '\r') ? "\\r" : (c == '\t') ? "\\t"
					: (Character.isISOControl(c) || c == '\u2028' || c == '\u2029') ? "\\u%04x".formatted((int) c) : c);
		}
		return result.toString();
	}

}
