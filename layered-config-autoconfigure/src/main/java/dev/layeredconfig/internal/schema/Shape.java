package dev.layeredconfig.internal.schema;

import java.lang.annotation.Annotation;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.core.ResolvableType;

/**
 * How a type is laid out in keys.
 */
public sealed interface Shape {

	ResolvableType type();

	/**
	 * One value.
	 */
	record Scalar(ResolvableType type) implements Shape {
	}

	/**
	 * A class that we do not look into, such as a JavaBean: any key below it may be
	 * right.
	 */
	record Opaque(ResolvableType type) implements Shape {
	}

	/**
	 * A collection or array.
	 */
	record ListOf(ResolvableType type, Shape element) implements Shape {
	}

	/**
	 * A map.
	 */
	record MapOf(ResolvableType type, Shape value) implements Shape {
	}

	/**
	 * A sealed interface of records, chosen by a {@code type} key.
	 *
	 * @param byName the records by their dashed simple names
	 */
	record Variants(ResolvableType type, Map<String, Fields> byName) implements Shape {

		public static final String KEY = "type";

	}

	/**
	 * A record. It may contain itself, so its fields are added after it is made.
	 */
	final class Fields implements Shape {

		private final ResolvableType type;

		private final List<Field> fields = new ArrayList<>();

		private final Map<ConfigurationPropertyName, Field> byName = new HashMap<>();

		Fields(ResolvableType type) {
			this.type = type;
		}

		void add(Field field) {
			this.fields.add(field);
			this.byName.put(field.path(), field);
		}

		@Override
		public ResolvableType type() {
			return this.type;
		}

		public List<Field> fields() {
			return Collections.unmodifiableList(this.fields);
		}

		/** Finds a field by its key within the record. */
		public @Nullable Field at(ConfigurationPropertyName path) {
			return this.byName.get(path);
		}

		/** Finds a field by its Java name or its key. */
		public @Nullable Field named(String name) {
			return this.fields.stream()
				.filter((field) -> field.component().getName().equals(name) || field.name().equals(name))
				.findFirst()
				.orElse(null);
		}

		public <A extends Annotation> @Nullable A annotation(Class<A> annotation) {
			return this.type.toClass().getAnnotation(annotation);
		}

	}

}
