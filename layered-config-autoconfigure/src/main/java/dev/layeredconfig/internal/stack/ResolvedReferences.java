package dev.layeredconfig.internal.stack;

import java.util.Map;

import dev.layeredconfig.internal.format.Literals;
import dev.layeredconfig.spi.Entry;
import org.jspecify.annotations.Nullable;

import org.springframework.core.env.EnumerablePropertySource;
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

	/**
	 * A property, so that the references are found even if a library has wrapped their
	 * source.
	 */
	private static final String SELF = Literals.PREFIX + "references";

	/**
	 * Returns the references of a source of ours that another source wraps, if it does.
	 */
	public static @Nullable ResolvedReferences behind(PropertySource<?> wrapper) {
		return (wrapper instanceof EnumerablePropertySource
				&& wrapper.getProperty(SELF) instanceof ResolvedReferences references) ? references : null;
	}

	/** Tells whether a key's value takes a secret from a reference. */
	boolean isSecret(String name) {
		String template = this.templates.get(name);
		return template != null && this.results.entrySet()
			.stream()
			.anyMatch((each) -> template.contains(each.getKey()) && each.getValue().entryOrText().isSecret());
	}

	@Nullable String template(PropertySource<?> source, String name) {
		Entry entry = (source instanceof EntriesPropertySource entries) ? entries.entry(name) : null;
		return this.templates.get((entry != null) ? entry.key() : name);
	}

	/** Returns what a source has for a name once its references are resolved. */
	@Nullable Object get(PropertySource<?> source, String name) {
		String template = template(source, name);
		if (name.equals(SELF)) {
			return this.templates.isEmpty() ? null : this;
		}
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

	@Override
	public String toString() {
		return this.templates.keySet().toString();
	}
}
