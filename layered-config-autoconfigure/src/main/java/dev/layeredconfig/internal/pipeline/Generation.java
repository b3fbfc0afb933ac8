package dev.layeredconfig.internal.pipeline;

import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

import dev.layeredconfig.internal.audit.ShownKeys;
import dev.layeredconfig.internal.check.BoundRecord;
import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.load.Load;
import dev.layeredconfig.internal.schema.PropertiesTypes;
import dev.layeredconfig.internal.settings.Settings;
import dev.layeredconfig.internal.stack.Resolved;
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

	/** Returns the keys whose new values wait for a restart, sorted and fit to print. */
	public Set<String> needsRestart() {
		Set<String> keys = new TreeSet<>();
		ShownKeys shown = new ShownKeys(List.of(stack()));
		for (String name : this.held.needsRestart()) {
			Key key = Key.of(name);
			keys.add(shown.nameOf(key, this.held.asWritten(key)));
		}
		this.pending.uses()
			.forEach((key, use) -> keys.add(shown.nameOf(key, Stream.ofNullable(use.value()).map(Resolved::value))));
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
