package dev.layeredconfig.internal.command;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

import dev.layeredconfig.Explanation;
import dev.layeredconfig.internal.application.ApplicationConfig;
import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.pipeline.Generation;
import dev.layeredconfig.internal.report.Differences;
import dev.layeredconfig.internal.report.ExplanationText;
import dev.layeredconfig.internal.report.Json;
import dev.layeredconfig.internal.secrecy.Credentials;
import dev.layeredconfig.internal.stack.Layer;
import org.jspecify.annotations.Nullable;

/** What {@code diff} prints. */
record DiffOutput(CommandOptions options, Side active, Side against) {

	String text() {
		List<Differences.Difference> differences = Differences.between(this.active.generation(),
				this.against.generation(), Key.of(this.options.key()));
		List<String> unread = Stream
			.concat(this.active.unreadLayers().filter((name) -> this.against.unreadLayers().noneMatch(name::equals)),
					this.against.unreadLayers().filter((name) -> this.active.unreadLayers().noneMatch(name::equals)))
			.toList();
		if (this.options.json()) {
			Map<String, Object> result = new LinkedHashMap<>();
			result.put("active", this.active.profiles());
			result.put("against", this.against.profiles());
			result.put("offline", this.options.offline());
			result.put("differences", differences);
			result.put("unread", unread);
			return Json.of(result);
		}
		StringBuilder text = new StringBuilder(heading(differences.size()));
		for (Differences.Difference difference : differences) {
			text.append('\n')
				.append(ExplanationText.oneLine(difference.key()))
				.append("\n  - " + describe(difference.active()))
				.append("\n  + " + describe(difference.against()) + "\n");
		}
		if (!unread.isEmpty()) {
			text.append("\nOnly one side has these layers, whose values were not read:\n");
			unread.forEach((name) -> text.append("  " + ExplanationText.oneLine(name) + "\n"));
		}
		return text.toString();
	}

	private String heading(int count) {
		return ExplanationText.oneLine(((count == 0) ? "No key" : (count == 1) ? "1 key" : count + " keys")
				+ (this.options.key().isEmpty() ? "" : " at or below " + this.options.key())
				+ ((count > 1) ? " differ" : " differs") + " between " + String.join(",", this.active.profiles())
				+ " (-) and " + String.join(",", this.against.profiles()) + " (+)"
				+ (this.options.offline() ? ", as far as can be told without stores and keys" : "")) + ".\n";
	}

	private static String describe(Explanation.@Nullable Candidate value) {
		return (value == null) ? "not set" : ExplanationText.oneLine(value.value() + " from " + value.origin());
	}

	/**
	 * One start's configuration.
	 *
	 * @param profiles its profiles, with those that groups and includes add
	 */
	record Side(List<String> profiles, Generation generation) {

		static Side of(ApplicationConfig config) {
			return new Side(config.base().profiles(), config.generation());
		}

		Stream<String> unreadLayers() {
			return this.generation.stack()
				.layers()
				.filter(Layer::unreadable)
				.map((layer) -> Credentials.withoutUrlPassword(layer.name()));
		}

	}

}
