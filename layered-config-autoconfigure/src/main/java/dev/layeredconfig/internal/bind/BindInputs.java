package dev.layeredconfig.internal.bind;

import java.util.List;
import java.util.Set;

import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.schema.PropertiesTypes;
import dev.layeredconfig.internal.settings.Settings;
import dev.layeredconfig.internal.stack.Source;
import dev.layeredconfig.internal.stack.Stack;

/**
 * What properties types are bound from.
 *
 * @param configured whether the application has any setting of ours
 * @param offline whether this is a check that reads no store and no key
 * @param heldKeys the {@code @Fixed} components that are bound from {@code heldValues}
 * alone
 */
public record BindInputs(Stack stack, PropertiesTypes types, Settings settings, boolean configured, boolean offline,
		Set<Key> heldKeys, List<Source> heldValues) {
	public BindInputs with(PropertiesTypes others) {
		return new BindInputs(this.stack, others, this.settings, this.configured, this.offline, this.heldKeys,
				this.heldValues);
	}

	public BindInputs with(Stack other) {
		return new BindInputs(other, this.types, this.settings, this.configured, this.offline, this.heldKeys,
				this.heldValues);
	}
}
