package dev.layeredconfig.internal.command;

import java.util.List;
import java.util.Map;
import java.util.Set;

import dev.layeredconfig.Explanation;
import dev.layeredconfig.Problem;
import dev.layeredconfig.internal.application.ApplicationConfig;
import dev.layeredconfig.internal.boot.BootSourceNames;
import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.report.EnvExample;
import dev.layeredconfig.internal.report.Explainer;
import dev.layeredconfig.internal.report.ExplanationText;
import dev.layeredconfig.internal.report.Json;
import dev.layeredconfig.internal.report.JsonSchema;
import dev.layeredconfig.internal.report.Manual;
import dev.layeredconfig.internal.report.Markdown;
import dev.layeredconfig.internal.stack.Stack;

/** What a command prints. */
record CommandOutput(CommandOptions options, ApplicationConfig config, List<Problem> problems) {

	/** Returns the result of {@code check} or {@code explain} for a start that failed. */
	static String ofEarlyEnd(CommandOptions options, List<Problem> problems) {
		Verdict verdict = Verdict.ofEarlyEnd(options.offline(), problems);
		Map<String, Object> result = verdict.toMap();
		if (options.name() == CommandOptions.Name.EXPLAIN) {
			result.put("layers", List.of());
			result.put("keys", List.of());
		}
		return options.json() ? Json.of(result) : verdict.text();
	}

	String text() {
		return switch (this.options.name()) {
			case CHECK -> this.options.json() ? Json.of(verdict().toMap()) : verdict().text();
			case EXPLAIN -> explain();
			case DOCS -> this.options.json() ? rows() : Markdown.of(this.config.manual());
			case ENV_EXAMPLE -> this.options.json() ? rows() : EnvExample.of(this.config.manual(), this::isSupplied);
			case JSON_SCHEMA -> jsonSchema();
			case DIFF, KEYGEN, SET, UNSET, ENCRYPT ->
				throw new IllegalStateException(this.options.name() + " has its own output");
		};
	}

	private Verdict verdict() {
		return Verdict.of(this.config, this.options.offline(), this.problems);
	}

	private String explain() {
		Explainer explainer = this.config.explainer();
		List<Explanation> keys = explainer.explainAll(this.options.key());
		if (this.options.json()) {
			Map<String, Object> result = verdict().toMap();
			result.put("layers", explainer.layers());
			result.put("keys", keys);
			return Json.of(result);
		}
		StringBuilder text = new StringBuilder("Layers, highest first:\n");
		for (Explainer.SourceSummary layer : explainer.layers()) {
			text.append("  " + layer.order() + ". " + ExplanationText.oneLine(layer.name()) + ": " + layer.status()
					+ ", " + layer.keys() + ((layer.keys() == 1) ? " key" : " keys")
					+ ((layer.millis() != null) ? ", " + layer.millis() + " ms" : "") + "\n");
		}
		keys.forEach((key) -> text.append('\n').append(ExplanationText.of(key, BootSourceNames::isFile)));
		if (keys.isEmpty()) {
			text.append("\nNo key is at or below ").append(ExplanationText.oneLine(this.options.key())).append(".\n");
		}
		return text + (this.problems.isEmpty() ? "" : "\n" + verdict().text());
	}

	private String jsonSchema() {
		Manual manual = this.config.manual();
		List<String> others = this.config.generation()
			.types()
			.classes()
			.stream()
			.filter((type) -> !manual.records().contains(type))
			.map((type) -> type.prefix().toString())
			.toList();
		return JsonSchema.of(manual, others, this.config.services().classLoader(), this.options.all());
	}

	private String rows() {
		Manual manual = this.config.manual();
		return Json
			.of(Map.of("keys", manual.records().stream().flatMap((schema) -> manual.rows(schema).stream()).toList()));
	}

	/** Tells whether something other than a variable sets a key, or may. */
	private boolean isSupplied(String key) {
		Stack stack = this.config.generation().stack();
		return stack.mayHide(Key.of(key)) || stack.findAll(Key.of(key))
			.stream()
			.anyMatch((value) -> !value.source().role().isOfProcess()
					&& !Set.of("env", "dotenv").contains(value.scheme()));
	}

}
