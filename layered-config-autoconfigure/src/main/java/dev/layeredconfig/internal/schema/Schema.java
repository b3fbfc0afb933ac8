package dev.layeredconfig.internal.schema;

import java.lang.reflect.AnnotatedElement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

import dev.layeredconfig.annotation.Strict;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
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
public record Schema(Class<?> type, ConfigurationPropertyName prefix, ConfigurationProperties properties,
		@Nullable Validated validated, Shape root, boolean annotated, List<Shape.Fields> records) {

	/** Reads a record. */
	public static Schema of(Class<?> type) {
		ConfigurationProperties properties = AnnotatedElementUtils.findMergedAnnotation(type,
				ConfigurationProperties.class);
		Assert.isTrue(properties != null && type.isRecord(),
				() -> type.getName() + " is not a record annotated with @ConfigurationProperties");
		Shapes shapes = new Shapes();
		Shape root = shapes.of(ResolvableType.forClass(type));
		return new Schema(type, ConfigurationPropertyName.of(Objects.requireNonNull(properties).prefix()), properties,
				AnnotatedElementUtils.findMergedAnnotation(type, Validated.class), root,
				shapes.records().stream().anyMatch(Schema::hasOurAnnotation), shapes.records());
	}

	/** Describes a properties class that is not a record. */
	public static Schema ofBean(Class<?> type, ConfigurationProperties properties, @Nullable Validated validated) {
		return new Schema(type, ConfigurationPropertyName.of(properties.prefix()), properties, validated,
				new Shape.Opaque(ResolvableType.forClass(type)), false, List.of());
	}

	private static boolean hasOurAnnotation(Shape.Fields record) {
		return Stream
			.<AnnotatedElement>concat(Stream.of(record.type().toClass()),
					record.fields().stream().map(Field::component))
			.flatMap((element) -> Arrays.stream(element.getAnnotations()))
			.anyMatch(
					(annotation) -> annotation.annotationType().getPackageName().equals(Strict.class.getPackageName()));
	}

	public boolean strict() {
		return this.type.isAnnotationPresent(Strict.class);
	}

	/**
	 * Lists every field that takes a value, depth first. In the keys, {@code [0]} stands
	 * for any index and {@code <key>} for any map key.
	 */
	public List<Key> keys() {
		List<Key> keys = new ArrayList<>();
		collect(this.root, this.prefix.toString(), null, List.of(), null, keys);
		return keys;
	}

	private static void collect(Shape shape, String key, @Nullable Key parent, List<Shape> path,
			@Nullable String variant, List<Key> keys) {
		if (path.stream().anyMatch((above) -> above == shape)) {
			return;
		}
		List<Shape> below = Stream.concat(path.stream(), Stream.of(shape)).toList();
		if (shape instanceof Shape.ListOf list) {
			collect(list.element(), key + "[0]", parent, below, variant, keys);
		}
		else if (shape instanceof Shape.MapOf map) {
			collect(map.value(), key + ".<key>", parent, below, variant, keys);
		}
		else if (shape instanceof Shape.Variants variants) {
			variants.byName().forEach((name, record) -> collect(record, key, parent, below, name, keys));
		}
		else if (shape instanceof Shape.Fields record) {
			boolean strict = (parent != null && parent.strict()) || record.annotation(Strict.class) != null;
			for (Field field : record.fields()) {
				Key child = new Key((key.isEmpty() ? "" : key + ".") + field.name(), field, parent, strict, variant);
				if (!(field.shape() instanceof Shape.Fields)) {
					keys.add(child);
				}
				collect(field.shape(), child.key(), child, below, variant, keys);
			}
		}
	}

	/**
	 * A field at its place.
	 *
	 * @param parent the field that holds its record, or null at the top
	 * @param variant the {@code type} under which it applies, or null if always
	 */
	public record Key(String key, Field field, @Nullable Key parent, boolean strict, @Nullable String variant) {

		/** Tells whether the key is a real one, and not a pattern for elements. */
		public boolean concrete() {
			return !this.key.contains("[0]") && !this.key.contains("<key>");
		}

	}

}
