package dev.layeredconfig.test;

import java.util.LinkedHashMap;
import java.util.Map;

/** Reads the {@code name=value} texts of an annotation. */
final class Pairs {

	private Pairs() {
	}

	static Map<String, String> of(Class<?> annotation, String[] pairs) {
		Map<String, String> values = new LinkedHashMap<>();
		for (int i = 0; i < pairs.length; i++) {
			int equals = pairs[i].indexOf('=');
			if (equals < 0 || pairs[i].substring(0, equals).isBlank()) {
				throw new IllegalArgumentException(
						"Entry " + (i + 1) + " of @" + annotation.getSimpleName() + " must have the form name=value");
			}
			values.put(pairs[i].substring(0, equals).strip(), pairs[i].substring(equals + 1));
		}
		return values;
	}

}
