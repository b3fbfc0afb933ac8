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
import dev.layeredconfig.internal.key.Spelling;
import dev.layeredconfig.internal.stack.SourceInfo.Role;
import dev.layeredconfig.spi.Entry;
import org.jspecify.annotations.Nullable;

import org.springframework.util.ObjectUtils;
import org.springframework.util.unit.DataSize;

/**
 * Turns values given in code into a source. They are plain text or objects, never
 * placeholders.
 */
public final class OverrideValues {

	private OverrideValues() {
	}

	/**
	 * Spreads maps and lists into keys, and copies whatever the caller could change
	 * later.
	 */
	public static Map<String, Object> flatten(Map<String, ?> values) {
		Map<String, Object> flat = new LinkedHashMap<>();
		values.forEach((key, value) -> {
			// An empty map sets nothing, unless it is an element.
			if (!(value instanceof Map<?, ?> map && map.isEmpty())) {
				add(flat, key, value);
			}
		});
		return flat;
	}

	private static void add(Map<String, Object> flat, String key, @Nullable Object value) {
		if (value == null) {
			throw new InvalidConfigException(List
				.of(new Problem(Problem.Kind.INVALID, key, null, "is null; leave the key out, or give an empty text")));
		}
		if (value instanceof Enum<?> constant) {
			flat.put(key, constant.name());
		}
		else if (value instanceof byte[] bytes) {
			flat.put(key, ByteBuffer.wrap(bytes.clone()));
		}
		else if (value instanceof Optional<?> optional) {
			add(flat, key, optional.isPresent() ? optional.get() : "");
		}
		else if (value instanceof Map<?, ?> map) {
			map.forEach(
					(name, each) -> add(flat,
							Spelling.join(key,
									String.valueOf(name).matches("[\\w.-]+") ? String.valueOf(name) : "[" + name + "]"),
							each));
			if (map.isEmpty()) {
				flat.put(key, "");
			}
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
			flat.put(key, meansItsText(value) ? value.toString() : value);
		}
	}

	private static boolean meansItsText(Object value) {
		return value instanceof CharSequence || value instanceof Number || value instanceof Boolean
				|| value instanceof Character || value instanceof Duration || value instanceof DataSize
				|| value instanceof Timeout || value instanceof URI || value instanceof UUID;
	}

	public static Source toSource(String name, Map<String, Object> flat) {
		List<Entry> entries = new ArrayList<>();
		Map<String, EntriesPropertySource.Attachment> objects = new HashMap<>();
		flat.forEach((key, value) -> {
			if (value instanceof Secret secret) {
				entries.add(Entry.of(key, secret.bytes()).asSecret());
			}
			else if (value instanceof ByteBuffer bytes) {
				entries.add(Entry.of(key, bytes.array()));
			}
			else {
				entries.add(Entry.of(key, value.toString()).asLiteral());
				objects.put(key, new EntriesPropertySource.Attachment((value instanceof String) ? null : value,
						List.of(), true));
			}
		});
		return Source.of(Role.OVERRIDE, new EntriesPropertySource(name, entries, objects));
	}

}
