package dev.layeredconfig.internal.pipeline;

import java.util.Collections;
import java.util.Set;
import java.util.TreeSet;

import dev.layeredconfig.internal.check.BoundRecord;
import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.load.Load;
import dev.layeredconfig.internal.schema.PropertiesTypes;
import dev.layeredconfig.internal.settings.Settings;
import dev.layeredconfig.internal.stack.Stack;
import org.jspecify.annotations.Nullable;

/**
 * The whole configuration at one moment. Immutable: a reload, a plan or a scope makes
 * another.
 *
 * @param loaded the sources and layers, without overrides
 * @param afterRestart what a restart would give
 * @param inEffect the same, except that changed {@code @Fixed} values are held back
 * @param pending the changed keys that are read only at the start
 * @param instances the records in effect, in the order of the inputs' targets
 */
@SuppressWarnings("ArrayRecordComponent")
public record Generation(Inputs inputs, Load.LoadedStack loaded, Configuration afterRestart, Configuration inEffect,
		HeldValues held, PendingRestart pending, @Nullable Object[] instances) {
	public Stack stack() {
		return this.inEffect.stack();
	}

	/** Returns the keys whose new values wait for a restart, sorted. */
	public Set<String> needsRestart() {
		Set<String> keys = new TreeSet<>(this.held.needsRestart());
		this.pending.uses().keySet().forEach((key) -> keys.add(key.toString()));
		return Collections.unmodifiableSet(keys);
	}

	public Settings settings() {
		return this.inputs.load().settings();
	}

	public PropertiesTypes types() {
		return this.inputs.targets().types();
	}

	public @Nullable BoundRecord record(Class<?> type) {
		return this.inEffect.records().get(type);
	}

	/** Tells whether a key sets something {@code @Fixed}. */
	public boolean isFixed(Key key) {
		return this.inEffect.records()
			.values()
			.stream()
			.flatMap((record) -> record.fixedParts().keySet().stream())
			.anyMatch(key::isAtOrBelow);
	}
}
