package dev.layeredconfig.internal.stack;

import java.net.URI;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;

import dev.layeredconfig.InvalidConfigException;
import dev.layeredconfig.Problem;
import dev.layeredconfig.Secret;
import dev.layeredconfig.Timeout;
import dev.layeredconfig.spi.Entry;
import org.jspecify.annotations.Nullable;

import org.springframework.util.ObjectUtils;
import org.springframework.util.unit.DataSize;

/**
 * Turns values given in code into a level. They are plain text, never placeholders.
 */
public final class OverrideLevels {

	private OverrideLevels() {
	}

	/**
	 * Makes a level.
	 * @param values what {@link #flatten} gave
	 */
	public static Level of(String name, Map<String, Object> values) {
		List<Entry> entries = new ArrayList<>();
		Map<String, Object> objects = new HashMap<>();
		values.forEach((key, value) -> {
			if (value instanceof Secret secret) {
				entries.add(Entry.of(key, secret.bytes()).asSecret());
			}
			else if (value instanceof ByteBuffer bytes) {
				entries.add(Entry.of(key, bytes.array()));
			}
			else {
				entries.add(Entry.of(key, value.toString()).asLiteral());
				if (!(value instanceof String)) {
					objects.put(key, value);
				}
			}
		});
		return new Level(name, Level.Role.OVERRIDE, LayerSource.of(name, entries, objects), true);
	}

	/**
	 * Spreads maps and lists into keys, and copies whatever the caller could change
	 * later.
	 */
	public static Map<String, Object> flatten(Map<String, ?> values) {
		Map<String, Object> flat = new LinkedHashMap<>();
		values.forEach((key, value) -> add(flat, key, value));
		return flat;
	}

	/** Makes a level that holds some values as they were resolved earlier. */
	public static Level holding(String name, Map<String, Resolved> values, Stack stack) {
		List<Entry> entries = new ArrayList<>();
		values.forEach((key, resolved) -> {
			Entry entry = (resolved.exact() != null) ? resolved.exact().withKey(key)
					: Entry.of(key, String.valueOf(resolved.text()));
			entry = entry.asLiteral().at(resolved.value().origin() + " at start-up");
			entries.add(stack.isSecret(resolved) ? entry.asSecret() : entry);
		});
		// They passed every check once, as defaults always do.
		return new Level(name, Level.Role.DEFAULTS, LayerSource.of(name, entries, Map.of()), true);
	}

	/** Gives a value as the text that means the same, or null if it has none. */
	public static @Nullable String text(Object value) {
		if (value instanceof Enum<?> constant) {
			return constant.name();
		}
		boolean textual = value instanceof CharSequence || value instanceof Number || value instanceof Boolean
				|| value instanceof Character || value instanceof Duration || value instanceof DataSize
				|| value instanceof Timeout || value instanceof URI || value instanceof UUID;
		return textual ? value.toString() : null;
	}

	private static void add(Map<String, Object> flat, String key, @Nullable Object value) {
		if (value == null) {
			throw new InvalidConfigException(List
				.of(new Problem(Problem.Kind.INVALID, key, null, "is null; leave the key out, or give an empty text")));
		}
		String text = text(value);
		if (text != null) {
			flat.put(key, text);
		}
		else if (value instanceof byte[] bytes) {
			flat.put(key, ByteBuffer.wrap(bytes.clone()));
		}
		else if (value instanceof Optional<?> optional) {
			add(flat, key, optional.isPresent() ? optional.get() : "");
		}
		else if (value instanceof Map<?, ?> map) {
			map.forEach((name, each) -> add(flat,
					Names.join(key, String.valueOf(name).matches("[\\w.-]+") ? String.valueOf(name) : "[" + name + "]"),
					each));
		}
		else if (value instanceof Collection<?> || value.getClass().isArray()) {
			Object[] elements = (value instanceof Collection<?> list) ? list.toArray()
					: ObjectUtils.toObjectArray(value);
			for (int i = 0; i < elements.length; i++) {
				add(flat, key + "[" + i + "]", elements[i]);
			}
			if (elements.length == 0) {
				flat.put(key, "");
			}
		}
		else {
			flat.put(key, value);
		}
	}

}
