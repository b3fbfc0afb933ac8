package dev.layeredconfig.processor.internal;

import java.util.List;

import org.jspecify.annotations.Nullable;

/**
 * What an IDE is told of one key.
 *
 * @param name the full name
 * @param type the Java type
 * @param description plain text
 * @param defaults the {@code @DefaultValue}
 * @param hint the name under which values are offered, which for a map is not the key's
 * @param values the values to offer
 * @param replacement the key that this one was renamed to
 * @param group whether the keys of a class lie directly below it
 */
record Key(String name, String type, @Nullable String description, List<String> defaults, String hint,
		List<String> values, @Nullable String replacement, boolean group) {

	Key formerly(String oldName) {
		return new Key(oldName, this.type, this.description, List.of(), oldName, List.of(), this.name, this.group);
	}

}
