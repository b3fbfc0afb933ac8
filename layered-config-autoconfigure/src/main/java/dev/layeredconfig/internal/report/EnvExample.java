package dev.layeredconfig.internal.report;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

import dev.layeredconfig.internal.schema.Schema;

/** A dotenv file that lists every variable. */
public final class EnvExample {

	private EnvExample() {
	}

	/**
	 * Writes the file. Only what nothing else supplies is left active, since an empty
	 * variable would shadow the application's own value.
	 */
	public static String of(Manual manual, Predicate<String> supplied) {
		StringBuilder text = new StringBuilder(
				"# Copy to .env. Fill in the empty values; remove a # to set one of the others.\n");
		for (Schema schema : manual.records()) {
			for (Manual.Row row : manual.rows(schema)) {
				if (row.variable() == null) {
					continue;
				}
				text.append('\n');
				if (!row.description().isEmpty()) {
					comment(text, row.description());
				}
				List<String> facts = new ArrayList<>(List.of(row.key(), row.type()));
				if (!row.required().equals("no")) {
					facts.add("required" + (row.required().equals("yes") ? "" : " " + row.required()));
				}
				facts.addAll(row.constraints());
				comment(text, String.join("; ", facts));
				boolean active = row.required().equals("yes") && !supplied.test(row.key());
				String value = (row.secret() || row.defaultValue() == null) ? "" : row.defaultValue();
				text.append(active ? "" : "#").append(row.variable()).append('=').append(quoted(value)).append('\n');
			}
		}
		return text.toString();
	}

	private static void comment(StringBuilder text, String content) {
		text.append("# ").append(ExplanationText.oneLine(content.strip().replaceAll("\\s+", " "))).append('\n');
	}

	private static String quoted(String value) {
		if (value.matches("[\\w.,:/@+${}-]*")) {
			return value;
		}
		return '"' + value.replace("\\", "\\\\")
			.replace("\"", "\\\"")
			.replace("\n", "\\n")
			.replace("\r", "\\r")
			.replace("\t", "\\t") + '"';
	}

}
