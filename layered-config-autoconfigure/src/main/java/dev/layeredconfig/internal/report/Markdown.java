package dev.layeredconfig.internal.report;

import java.util.stream.Collectors;
import java.util.stream.Stream;

import dev.layeredconfig.internal.schema.Schema;

/**
 * Writes a {@link Manual} as Markdown, with one table per record.
 */
public final class Markdown {

	private Markdown() {
	}

	public static String of(Manual manual) {
		StringBuilder text = new StringBuilder("# Configuration\n");
		for (Schema schema : manual.records()) {
			text.append("\n## ").append(schema.prefix().isEmpty() ? schema.type().getSimpleName() : schema.prefix());
			text.append("\n\n| Key | Type | Default | Required | Constraints | Variable | Description |\n");
			text.append("| --- ".repeat(7)).append("|\n");
			for (Manual.Row row : manual.rows(schema)) {
				text.append(Stream
					.of(code(row.key()), code(row.type()), (row.defaultValue() != null) ? code(row.defaultValue()) : "",
							prose(row.required()), prose(String.join("; ", row.constraints())),
							(row.variable() != null) ? code(row.variable()) : "", prose(row.description()))
					.collect(Collectors.joining(" | ", "| ", " |\n")));
			}
		}
		return text.toString();
	}

	private static String prose(String text) {
		return text.strip()
			.replaceAll("\\s+", " ")
			.replaceAll("[\\\\`*_\\[\\]|~$]", "\\\\$0")
			.replace("&", "&amp;")
			.replace("<", "&lt;")
			.replace(">", "&gt;");
	}

	/** In a table a bar ends the cell even inside a code span. */
	private static String code(String text) {
		String content = text.isEmpty() ? "\"\"" : ExplanationText.oneLine(text);
		if (content.contains("`") || content.contains("\\|")) {
			return "<code>" + prose(content) + "</code>";
		}
		return "`" + content.replace("|", "\\|") + "`";
	}

}
