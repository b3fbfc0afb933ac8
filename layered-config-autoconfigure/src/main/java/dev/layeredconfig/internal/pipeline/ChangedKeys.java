package dev.layeredconfig.internal.pipeline;

import java.util.List;
import java.util.stream.Stream;

import dev.layeredconfig.internal.check.UnknownKeys;
import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.stack.ChangedValues;
import dev.layeredconfig.internal.stack.SourceInfo.Role;

/** Lists the keys that differ between two generations and that configure something. */
final class ChangedKeys {

	private ChangedKeys() {
	}

	static List<Key> between(Generation before, Generation after) {
		return ChangedValues.between(before.stack(), after.stack())
			.stream()
			.filter((key) -> !after.held().holds(key))
			.filter((key) -> configuresSomething(key, before, after))
			.toList();
	}

	/**
	 * Libraries keep notes of their own in system properties, as Hikari does with its
	 * pool counter.
	 */
	private static boolean configuresSomething(Key key, Generation before, Generation after) {
		Inputs.Targets targets = after.inputs().targets();
		return Stream.of(before, after)
			.flatMap((generation) -> generation.stack().findAll(key).stream())
			.anyMatch((value) -> value.source().role() != Role.SYSTEM_PROPERTIES) || key.isSetting()
				|| Stream.of("spring", "logging").map(Key::of).anyMatch(key::isBelow)
				|| new UnknownKeys(targets.types()).isRead(key) || targets.beans().injects(key)
				|| after.inEffect().leaves().anyMatch((leaf) -> leaf.resolved().value().key().equals(key))
				|| after.stack()
					.effectiveTemplates()
					.stream()
					.flatMap((value) -> after.stack().resolve(value).asked().stream())
					.map(Key::of)
					.anyMatch(key::equals);
	}

}
