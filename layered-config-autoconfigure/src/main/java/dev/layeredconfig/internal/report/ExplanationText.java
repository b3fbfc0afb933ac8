package dev.layeredconfig.internal.report;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

import dev.layeredconfig.Explanation;
import dev.layeredconfig.internal.stack.Layer;
import dev.layeredconfig.internal.stack.Source;
import dev.layeredconfig.internal.stack.Stack;

/**
 * Formats explanations and layers as text for a terminal or a log.
 */
public final class ExplanationText {

	private ExplanationText() {
	}

	public static String of(Explanation explanation, Predicate<String> isBootsFile) {
		Explanation.Candidate winner = explanation.winner();
		StringBuilder text = new StringBuilder(oneLine(explanation.key()));
		text.append((winner != null) ? " = " + oneLine(winner.value()) : " is not set").append('\n');
		if (winner != null) {
			line(text, "from", place(winner, isBootsFile));
		}
		explanation.steps().forEach((step) -> line(text, "through", step.expression() + " from " + step.origin()));
		explanation.shadowed()
			.forEach((loser) -> line(text, "shadows", loser.value() + " at " + place(loser, isBootsFile)));
		if (explanation.defaultValue() != null && (winner == null || !winner.layer().equals("default"))) {
			line(text, "default", explanation.defaultValue());
		}
		return text.toString();
	}

	/**
	 * Lists the layers in one line, each with its size and load time, or with why it has
	 * none.
	 */
	public static String ofLayers(Stack stack) {
		List<String> parts = new ArrayList<>();
		for (Source source : stack.sources()) {
			Layer layer = source.layer();
			int keys = source.contents().size();
			if (layer != null) {
				parts.add(0,
						layer.name() + " (" + ((layer.status() == Layer.Status.LOADED)
								? keys + ((keys == 1) ? " key, " : " keys, ") + layer.millis() + " ms" : layer.status())
								+ ")");
			}
		}
		return "Layers, lowest first: " + String.join(", ", parts);
	}

	/** Boot's names for its files only repeat the origin, at length. */
	private static String place(Explanation.Candidate candidate, Predicate<String> isBootsFile) {
		boolean same = candidate.layer().equals(candidate.origin()) || isBootsFile.test(candidate.layer());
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
