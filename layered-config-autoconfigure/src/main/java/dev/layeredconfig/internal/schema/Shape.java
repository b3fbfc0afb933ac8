package dev.layeredconfig.internal.schema;

import java.lang.annotation.Annotation;
import java.lang.reflect.Array;
import java.lang.reflect.Constructor;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

import dev.layeredconfig.annotation.DefaultFrom;
import dev.layeredconfig.annotation.RenamedFrom;
import dev.layeredconfig.annotation.RequiredIf;
import dev.layeredconfig.internal.key.Key;
import org.jspecify.annotations.Nullable;

import org.springframework.core.ResolvableType;
import org.springframework.util.StringUtils;

/**
 * How a type is laid out in keys.
 */
public sealed interface Shape {

	ResolvableType type();

	/** Tells whether this is a list or a map. */
	default boolean isAggregate() {
		return this instanceof ListOf || this instanceof MapOf;
	}

	/**
	 * Returns the shape of a list's elements or a map's values, and for any other shape
	 * itself.
	 */
	default Shape element() {
		return this;
	}

	/**
	 * One value.
	 */
	record Scalar(ResolvableType type) implements Shape {
	}

	/**
	 * A class that we do not look into, such as a library's: any key below it may be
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
	record MapOf(ResolvableType type, Shape element) implements Shape {
	}

	/**
	 * A sealed interface of records or Kotlin classes, chosen by a {@code type} key.
	 *
	 * @param byName the variants by their dashed simple names
	 */
	record Variants(ResolvableType type, Map<String, Fields> byName) implements Shape {
		public static final String KEY = "type";

	}

	/**
	 * One property of an object.
	 *
	 * @param name its key within the object, dashed
	 * @param declaredType its class, which may be {@code Optional}
	 * @param shape the shape of its type, or of what its {@code Optional} holds
	 * @param defaults the values of {@code @DefaultValue}; null without one
	 * @param initialized whether its class gives it a value, by a field's initializer or
	 * Kotlin's default argument
	 * @param nullable whether it is {@code @Nullable}
	 * @param cascades whether it, or its elements, are {@code @Valid}
	 */
	record Field(String name, Key path, Declaration declaration, Class<?> declaredType, Shape shape,
			@Nullable List<String> defaults, boolean initialized, boolean nullable, boolean cascades) {
		public <A extends Annotation> @Nullable A annotation(Class<A> annotation) {
			return this.declaration.annotation(annotation);
		}

		/** Returns what an unset field of a type holds: zero, false or null. */
		public static @Nullable Object zeroOf(Class<?> type) {
			return Array.get(Array.newInstance(type, 1), 0);
		}

		public boolean isOptionalType() {
			return this.declaredType == Optional.class;
		}

		/** Tells whether leaving it unset is part of its meaning. */
		public boolean mayBeAbsent() {
			return this.nullable || isOptionalType() || annotation(RequiredIf.class) != null;
		}

		/** Tells whether a strict type needs a value for it. */
		public boolean required() {
			return !mayBeAbsent() && this.defaults == null && !this.initialized && annotation(DefaultFrom.class) == null
					&& !this.shape.isAggregate();
		}

		/** Tells whether its values, or its elements, are of a secret type. */
		public boolean secret() {
			return SecretKeys.isSecretType(this.shape.type());
		}

		/** Returns its {@code @RenamedFrom} key in full, given the key of its object. */
		public @Nullable Key oldKey(Key object) {
			RenamedFrom renamed = annotation(RenamedFrom.class);
			return (renamed == null) ? null
					: renamed.value().contains(".") ? Key.of(renamed.value()) : object.append(renamed.value());
		}

		/** Returns the keys outside its object that it may take its value from. */
		public List<Key> otherKeys() {
			RenamedFrom renamed = annotation(RenamedFrom.class);
			DefaultFrom from = annotation(DefaultFrom.class);
			return Stream
				.of((renamed != null && renamed.value().contains(".")) ? renamed.value() : "",
						(from != null) ? from.value() : "")
				.filter(StringUtils::hasText)
				.map(Key::of)
				.toList();
		}
	}

	/**
	 * A record, a constructor-bound class or a JavaBean. It may contain itself, so its
	 * fields are added after it is made.
	 */
	final class Fields implements Shape {

		private final ResolvableType type;

		private final @Nullable Constructor<?> constructor;

		private final List<Annotation> beanMethodAnnotations;

		private final List<Field> fields = new ArrayList<>();

		private final Map<Key, Field> byName = new HashMap<>();

		Fields(ResolvableType type, @Nullable Constructor<?> constructor, List<Annotation> beanMethodAnnotations) {
			this.type = type;
			this.constructor = constructor;
			this.beanMethodAnnotations = beanMethodAnnotations;
		}

		/** Returns the constructor that takes the first fields; null for a JavaBean. */
		public @Nullable Constructor<?> constructor() {
			return this.constructor;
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

		/** Finds a field by its key within the object. */
		public @Nullable Field at(Key path) {
			return this.byName.get(path);
		}

		/** Finds a field by its key within the object, or by the one that it had. */
		public @Nullable Field atOwnOrOldKey(Key path) {
			Field field = at(path);
			return (field != null) ? field
					: this.fields.stream()
						.filter((each) -> path.equals(each.oldKey(Key.EMPTY)))
						.findFirst()
						.orElse(null);
		}

		/** Finds a field by its Java name or its key. */
		public @Nullable Field named(String name) {
			return this.fields.stream()
				.filter((field) -> field.declaration().name().equals(name) || field.name().equals(name))
				.findFirst()
				.orElse(null);
		}

		/**
		 * Finds an annotation on its bean method, its class or, unless it is a record, a
		 * supertype.
		 */
		public <A extends Annotation> @Nullable A annotation(Class<A> annotation) {
			for (Annotation each : this.beanMethodAnnotations) {
				if (annotation.isInstance(each)) {
					return annotation.cast(each);
				}
			}
			Class<?> own = this.type.toClass();
			return own.isRecord() ? own.getAnnotation(annotation)
					: OurAnnotations.supertypesOf(own)
						.map((owner) -> owner.getAnnotation(annotation))
						.filter(Objects::nonNull)
						.findFirst()
						.orElse(null);
		}

	}

}
