package dev.layeredconfig.internal.command;

import java.util.List;
import java.util.Map;

import dev.layeredconfig.internal.report.Json;

/**
 * What a command that writes a file has done.
 *
 * @param summary the result in one line
 * @param recipients the age recipients of a new file or of an identity
 * @param notes what else the user should know
 */
record WriteResult(String summary, boolean changed, List<String> recipients, List<String> notes) {

	String text(CommandOptions options) {
		return options.json()
				? Json.of(Map.of("changed", this.changed, "recipients", this.recipients, "notes", this.notes))
				: this.summary + "\n";
	}

}
