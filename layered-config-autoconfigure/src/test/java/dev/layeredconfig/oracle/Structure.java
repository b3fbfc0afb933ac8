package dev.layeredconfig.oracle;

import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;

import org.springframework.test.util.ReflectionTestUtils;
import org.springframework.util.ObjectUtils;

/**
 * Describes a bound object with one line for each value. Unlike {@code equals}, the lines
 * show iteration order and the class of each collection, and outlast a rebinding.
 */
final class Structure {

	private final List<String> lines = new ArrayList<>();

	private Structure() {
	}

	static List<String> of(String name, Object value) {
		Structure structure = new Structure();
		structure.add(name, value);
		return structure.lines;
	}

	private void add(String path, Object value) {
		if (value == null) {
			this.lines.add(path + " = null");
			return;
		}
		Class<?> type = value.getClass();
		String heading = path + " = " + type.getSimpleName();
		if (value instanceof Optional<?> optional) {
			this.lines.add(heading);
			optional.ifPresent((content) -> add(path + ".get()", content));
		}
		else if (value instanceof Map<?, ?> map) {
			this.lines.add(heading);
			map.forEach((key, entry) -> add(path + "{" + key + "}", entry));
		}
		else if (value instanceof Collection || type.isArray()) {
			this.lines.add(heading);
			Object[] items = (value instanceof Collection<?> all) ? all.toArray() : ObjectUtils.toObjectArray(value);
			for (int i = 0; i < items.length; i++) {
				add(path + "[" + i + "]", items[i]);
			}
		}
		else if (type.getPackageName().equals(JavaSource.PACKAGE) && !type.isEnum()) {
			this.lines.add(heading);
			Arrays.stream(type.getDeclaredFields())
				.map(Field::getName)
				.sorted()
				.forEach((field) -> add(path + "." + field, ReflectionTestUtils.getField(value, field)));
		}
		else {
			this.lines.add(heading + " '" + value + "'");
		}
	}

}
