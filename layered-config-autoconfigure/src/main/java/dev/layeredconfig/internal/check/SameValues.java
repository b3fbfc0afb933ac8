package dev.layeredconfig.internal.check;

import java.lang.reflect.Modifier;
import java.net.URL;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

import org.jspecify.annotations.Nullable;

import org.springframework.util.ObjectUtils;
import org.springframework.util.ReflectionUtils;

/**
 * Compares bound objects more closely than {@code equals} does: the order of a set or map
 * counts, an array's elements do, and a URL is compared as text and not by its host's
 * address.
 */
final class SameValues {

	private SameValues() {
	}

	static boolean test(@Nullable Object one, @Nullable Object other) {
		if (one == null || other == null || one.getClass() != other.getClass()) {
			return one == other;
		}
		Object[] parts = partsOf(one);
		Object[] others = partsOf(other);
		if (parts == null || others == null) {
			return one.toString().equals(other.toString()) && (one instanceof URL || one.equals(other));
		}
		return parts.length == others.length
				&& IntStream.range(0, parts.length).allMatch((i) -> test(parts[i], others[i]));
	}

	private static Object @Nullable [] partsOf(Object value) {
		if (value instanceof Record) {
			// The fields, since an accessor may be overridden.
			return Arrays.stream(value.getClass().getDeclaredFields())
				.filter((field) -> !Modifier.isStatic(field.getModifiers()))
				.map((field) -> {
					ReflectionUtils.makeAccessible(field);
					return ReflectionUtils.getField(field, value);
				})
				.toArray();
		}
		if (value instanceof Map<?, ?> map) {
			return new Object[] { new ArrayList<>(map.keySet()), new ArrayList<>(map.values()) };
		}
		if (value instanceof Optional<?> optional) {
			return optional.stream().toArray();
		}
		return (value instanceof Collection<?> elements) ? elements.toArray()
				: value.getClass().isArray() ? ObjectUtils.toObjectArray(value) : null;
	}

}
