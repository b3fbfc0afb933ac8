package dev.layeredconfig.internal.stack;

import java.util.Map;

import dev.layeredconfig.internal.format.Literals;
import dev.layeredconfig.spi.Entry;
import org.jspecify.annotations.Nullable;

import org.springframework.core.env.PropertySource;
import org.springframework.core.env.SystemEnvironmentPropertySource;

/**
 * A source whose references are replaced by their slots.
 *
 * @param templates the new text of each value that held a reference
 * @param slots every slot, by id
 */
record Rewrite(PropertySource<?> original, Map<String, String> templates, Map<String, Slot> slots) {

	@Nullable Slot slot(String key) {
		return key.startsWith(Literals.PREFIX) ? this.slots.get(key) : null;
	}

	@Nullable String template(String key) {
		String own = key;
		if (this.original instanceof LayerSource layer) {
			Entry entry = layer.entry(key);
			own = (entry != null) ? entry.key() : key;
		}
		return this.templates.get(own);
	}

	@Nullable Object get(String key) {
		String template = template(key);
		if (template == null) {
			Slot slot = slot(key);
			String literal = Literals.answer(key);
			return (slot != null) ? slot.raw() : (literal != null) ? literal : this.original.getProperty(key);
		}
		String opening = "${" + Literals.PREFIX;
		for (int at = template.indexOf(opening); at >= 0; at = template.indexOf(opening, at + 1)) {
			Slot slot = this.slots.get(template.substring(at + 2, Math.max(template.indexOf('}', at), at + 2)));
			if (slot != null && slot.state() == Slot.State.UNSET) {
				return null;
			}
			if (slot != null && template.length() == slot.id().length() + 3) {
				return slot.raw();
			}
		}
		return template;
	}

	/** Makes a source of the same name, origins and kind, which Boot maps alike. */
	PropertySource<?> toSource() {
		return (this.original instanceof SystemEnvironmentPropertySource variables)
				? new Rewritten.Variables(this, variables) : new Rewritten.Keys(this);
	}

}
