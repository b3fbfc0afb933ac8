package dev.layeredconfig.internal.stack;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;

import dev.layeredconfig.internal.key.Key;
import org.jspecify.annotations.Nullable;

/** Finds the keys whose effective values differ between two stacks. */
public final class ChangedValues {

	private ChangedValues() {
	}

	public static List<Key> between(Stack before, Stack after) {
		List<String> oldOrder = namesAlsoIn(before, after);
		boolean reordered = !oldOrder.equals(namesAlsoIn(after, before));
		Map<String, Key> suspects = new LinkedHashMap<>();
		after.sources()
			.forEach((source) -> addSuspects(source, reordered ? null : before.source(source.name()), suspects));
		before.sources()
			.forEach((source) -> addSuspects(source, reordered ? null : after.source(source.name()), suspects));
		// Keys that Boot takes for one, such as Foo and foo, differ in their values'
		// names.
		Map<List<Object>, Key> changed = new LinkedHashMap<>();
		for (Key key : suspects.values()) {
			Resolved old = effective(before, key);
			Resolved now = effective(after, key);
			if ((old == null || now == null) ? old != now
					: !old.isSameAs(now) || isRewritten(old.value(), now.value())) {
				changed.putIfAbsent(List.of(key, Objects.requireNonNullElse(now, old).value().name()), key);
			}
		}
		return List.copyOf(changed.values());
	}

	/** Prefers the key's own spelling, if a source has several. */
	private static @Nullable Resolved effective(Stack stack, Key key) {
		Value value = stack.find(key);
		if (value != null && !value.name().equals(key.toString()) && !value.source().variables()
				&& stack.hasTwoSpellingsOf(key)) {
			value = stack.sources()
				.stream()
				.filter((source) -> source.contents().containsKey(key.toString()))
				.findFirst()
				.map((source) -> source.get(key.toString()))
				.orElse(value);
		}
		return (value != null) ? stack.resolve(value) : null;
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
	private static void addSuspects(Source source, @Nullable Source otherVersion, Map<String, Key> suspects) {
		Consumer<Key> add = (key) -> suspects.putIfAbsent(key.toString(), key);
		Map<String, ?> others = (otherVersion != null) ? otherVersion.contents() : Map.of();
		source.templates().keySet().forEach((name) -> add.accept(source.keyOf(name)));
		if (others != source.contents()) {
			source.contents().forEach((name, value) -> {
				if (!Objects.equals(value, others.get(name))) {
					add.accept(source.keyOf(name));
				}
			});
		}
	}

}
