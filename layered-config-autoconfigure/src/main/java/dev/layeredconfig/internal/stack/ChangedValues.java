package dev.layeredconfig.internal.stack;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

import dev.layeredconfig.internal.key.Key;
import org.jspecify.annotations.Nullable;

/** Finds the keys whose effective values differ between two stacks. */
public final class ChangedValues {

	private ChangedValues() {
	}

	public static List<Key> between(Stack before, Stack after) {
		List<String> oldOrder = namesAlsoIn(before, after);
		boolean reordered = !oldOrder.equals(namesAlsoIn(after, before));
		Set<Key> suspects = new LinkedHashSet<>();
		after.sources()
			.forEach((source) -> addSuspects(source, reordered ? null : before.source(source.name()), suspects));
		before.sources()
			.forEach((source) -> addSuspects(source, reordered ? null : after.source(source.name()), suspects));
		return suspects.stream().filter((key) -> {
			Resolved old = before.effective(key);
			Resolved now = after.effective(key);
			return (old == null || now == null) ? old != now
					: !old.isSameAs(now) || isRewritten(old.value(), now.value());
		}).toList();
	}

	/** A map keeps the spelling of its keys, and tells 12 from '12'. */
	private static boolean isRewritten(Value old, Value now) {
		return old.source().name().equals(now.source().name()) && (!old.name().equals(now.name())
				|| old.raw() instanceof CharSequence != now.raw() instanceof CharSequence);
	}

	private static List<String> namesAlsoIn(Stack stack, Stack other) {
		return stack.sources().stream().map(Source::name).filter((name) -> other.source(name) != null).toList();
	}

	/**
	 * Adds the keys that hold placeholders, and those that the source's other version
	 * lacks or has otherwise.
	 */
	private static void addSuspects(Source source, @Nullable Source otherVersion, Set<Key> suspects) {
		Map<String, ?> others = (otherVersion != null) ? otherVersion.contents() : Map.of();
		source.templates().keySet().forEach((name) -> suspects.add(source.keyOf(name)));
		if (others != source.contents()) {
			source.contents().forEach((name, value) -> {
				if (!Objects.equals(value, others.get(name))) {
					suspects.add(source.keyOf(name));
				}
			});
		}
	}

}
