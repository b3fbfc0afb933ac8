package dev.layeredconfig.internal.stack;

import java.util.Map;

import dev.layeredconfig.internal.format.Literals;
import dev.layeredconfig.spi.Entry;
import org.jspecify.annotations.Nullable;

import org.springframework.core.env.PropertySource;

/**
 * The references in one source, and their results. In each value a reference is replaced
 * by a plain placeholder for an id, so that no secret's text ever stands inside another
 * value.
 *
 * @param templates the rewritten values, by key
 * @param results every reference's result, by id
 */
public record ResolvedReferences(Map<String, String> templates, Map<String, ReferenceResult> results) {
	static final ResolvedReferences NONE = new ResolvedReferences(Map.of(), Map.of());

	@Nullable String template(PropertySource<?> source, String name) {
		Entry entry = (source instanceof EntriesPropertySource entries) ? entries.entry(name) : null;
		return this.templates.get((entry != null) ? entry.key() : name);
	}

	/** Returns what a source has for a name once its references are resolved. */
	@Nullable Object get(PropertySource<?> source, String name) {
		String template = template(source, name);
		if (template == null) {
			ReferenceResult result = this.results.get(name);
			String literal = Literals.answer(name);
			return (result != null) ? EntriesPropertySource.serve(result.entryOrText())
					: (literal != null) ? literal : source.getProperty(name);
		}
		String opening = "${" + Literals.PREFIX;
		for (int at = template.indexOf(opening); at >= 0; at = template.indexOf(opening, at + 1)) {
			String id = template.substring(at + 2, Math.max(template.indexOf('}', at), at + 2));
			ReferenceResult result = this.results.get(id);
			if (result != null && result.unset()) {
				return null;
			}
			if (result != null && template.equals("${" + id + "}")) {
				return EntriesPropertySource.serve(result.entryOrText());
			}
		}
		return template;
	}
}
