package dev.layeredconfig.internal.schema;

import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

import dev.layeredconfig.annotation.Strict;
import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.schema.Shape.Field;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.util.Assert;
import org.springframework.validation.annotation.Validated;

/**
 * A {@code @ConfigurationProperties} type.
 *
 * @param root its fields, or {@link Shape.Opaque} if it is not a record
 * @param annotated whether it, or a record in it, has an annotation of ours; one that
 * does not is bound exactly as Boot binds it
 * @param records every record type in it
 */
public record Schema(Class<?> type, Key prefix, ConfigurationProperties properties, @Nullable Validated validated,
		Shape root, boolean annotated, List<Shape.Fields> records, Creation creation) {

	/** Reads a record. */
	public static Schema of(Class<?> type) {
		ConfigurationProperties properties = AnnotatedElementUtils.findMergedAnnotation(type,
				ConfigurationProperties.class);
		Assert.isTrue(properties != null && type.isRecord(),
				() -> type.getName() + " is not a record annotated with @ConfigurationProperties");
		ShapeReader shapes = new ShapeReader();
		Shape root = shapes.of(ResolvableType.forClass(type));
		return new Schema(type, Key.of(Objects.requireNonNull(properties).prefix()), properties,
				AnnotatedElementUtils.findMergedAnnotation(type, Validated.class), root,
				shapes.records().stream().anyMatch((record) -> hasOurAnnotation(record.type().toClass())),
				shapes.records(), Creation.BOUND_CONSTRUCTOR);
	}

	/** Describes a properties class that is not a record. */
	public static Schema ofClass(Class<?> type, ConfigurationProperties properties, @Nullable Validated validated,
			Creation creation) {
		return new Schema(type, Key.of(properties.prefix()), properties, validated,
				new Shape.Opaque(ResolvableType.forClass(type)), false, List.of(), creation);
	}

	/**
	 * Tells whether a record, or one of its own components, has an annotation of ours.
	 */
	public static boolean hasOurAnnotation(Class<?> record) {
		return Stream.of(new AnnotatedElement[] { record }, record.getRecordComponents())
			.flatMap(Arrays::stream)
			.flatMap((element) -> Arrays.stream(element.getAnnotations()))
			.anyMatch(
					(annotation) -> annotation.annotationType().getPackageName().equals(Strict.class.getPackageName()));
	}

	/** Gives a binding target the annotations that Boot gives it. */
	public Bindable<?> annotate(Bindable<?> target) {
		return target.withAnnotations(
				Stream.of(this.properties, this.validated).filter(Objects::nonNull).toArray(Annotation[]::new));
	}

	/** Returns the components of all its records. */
	public Stream<Field> fields() {
		return this.records.stream().flatMap((record) -> record.fields().stream());
	}

	/** Tells whether one of its records has a secret component. */
	public boolean hasSecret() {
		return fields().anyMatch(Field::secret);
	}

	/**
	 * Lists every field that takes a value, depth first. In the keys, {@code [0]} stands
	 * for any index and {@code <key>} for any map key.
	 */
	public List<Place> keys() {
		List<Place> keys = new ArrayList<>();
		collect(this.root, this.prefix.toString(), null, List.of(), null, keys);
		return keys;
	}

	private static void collect(Shape shape, String key, @Nullable Place parent, List<Shape> path,
			@Nullable String variant, List<Place> keys) {
		if (path.stream().anyMatch((above) -> above == shape)) {
			return;
		}
		List<Shape> below = Stream.concat(path.stream(), Stream.of(shape)).toList();
		if (shape instanceof Shape.ListOf list) {
			collect(list.element(), key + "[0]", parent, below, variant, keys);
		}
		else if (shape instanceof Shape.MapOf map) {
			collect(map.element(), key + ".<key>", parent, below, variant, keys);
		}
		else if (shape instanceof Shape.Variants variants) {
			variants.byName().forEach((name, record) -> collect(record, key, parent, below, name, keys));
		}
		else if (shape instanceof Shape.Fields record) {
			boolean strict = (parent != null && parent.strict()) || record.annotation(Strict.class) != null;
			for (Field field : record.fields()) {
				Place child = new Place((key.isEmpty() ? "" : key + ".") + field.name(), field, parent, strict,
						variant);
				if (!(field.shape() instanceof Shape.Fields)) {
					keys.add(child);
				}
				collect(field.shape(), child.key(), child, below, variant, keys);
			}
		}
	}

	/** How the bean of a properties type is made. */
	public enum Creation {

		/** Boot calls its constructor with the bound values. */
		BOUND_CONSTRUCTOR,
		/** Spring instantiates the class, and Boot calls its setters. */
		CLASS,
		/** A {@code @Bean} method makes it, and Boot calls its setters. */
		BEAN_METHOD

	}

	/**
	 * A field at its place.
	 *
	 * @param parent the field that holds its record, or null at the top
	 * @param variant the {@code type} under which it applies, or null if always
	 */
	public record Place(String key, Field field, @Nullable Place parent, boolean strict, @Nullable String variant) {
		/** Tells whether the key is a real one, and not a pattern for elements. */
		public boolean concrete() {
			return !this.key.contains("[0]") && !this.key.contains("<key>");
		}

	}

}
