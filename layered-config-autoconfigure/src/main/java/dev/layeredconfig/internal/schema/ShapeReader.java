package dev.layeredconfig.internal.schema;

import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedArrayType;
import java.lang.reflect.AnnotatedParameterizedType;
import java.lang.reflect.AnnotatedType;
import java.lang.reflect.Constructor;
import java.lang.reflect.Parameter;
import java.lang.reflect.RecordComponent;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

import dev.layeredconfig.Secret;
import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.schema.Shape.Field;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.properties.bind.BindConstructorProvider;
import org.springframework.boot.context.properties.bind.DataObjectPropertyName;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.boot.context.properties.bind.Name;
import org.springframework.core.ResolvableType;
import org.springframework.util.unit.DataSize;

/**
 * Reads the shapes of one properties type.
 */
final class ShapeReader {

	private static final int DEEPEST = 64;

	private final Map<String, Shape.Fields> records = new LinkedHashMap<>();

	private int depth;

	List<Shape.Fields> records() {
		return List.copyOf(this.records.values());
	}

	Shape of(ResolvableType type) {
		// Generic types can nest without end.
		if (++this.depth > DEEPEST) {
			this.depth--;
			return new Shape.Opaque(type);
		}
		Shape shape = read(type, type.toClass());
		this.depth--;
		return shape;
	}

	private Shape read(ResolvableType type, Class<?> raw) {
		if (raw.isArray() && raw != byte[].class && raw != char[].class) {
			return new Shape.ListOf(type, of(type.getComponentType()));
		}
		if (Collection.class.isAssignableFrom(raw)) {
			return new Shape.ListOf(type, of(type.asCollection().getGeneric()));
		}
		if (Map.class.isAssignableFrom(raw)) {
			return new Shape.MapOf(type, of(type.asMap().getGeneric(1)));
		}
		if (raw.isRecord()) {
			return record(type, raw);
		}
		if (raw.isSealed() && raw.isInterface() && leaves(raw).allMatch(Class::isRecord)) {
			Map<String, Shape.Fields> byName = new LinkedHashMap<>();
			for (Class<?> leaf : leaves(raw).toList()) {
				if (of(ResolvableType.forClass(leaf)) instanceof Shape.Fields record) {
					byName.put(DataObjectPropertyName.toDashedForm(leaf.getSimpleName()), record);
				}
			}
			return new Shape.Variants(type, byName);
		}
		boolean scalar = raw.isPrimitive() || raw.isArray() || raw.isEnum() || raw.isInterface()
				|| raw == DataSize.class || raw.getPackageName().equals(Secret.class.getPackageName())
				|| (raw.getName().startsWith("java.") && raw != Object.class);
		return scalar ? new Shape.Scalar(type) : new Shape.Opaque(type);
	}

	private static Stream<Class<?>> leaves(Class<?> type) {
		return (type.isSealed() && type.isInterface())
				? Arrays.stream(type.getPermittedSubclasses()).flatMap(ShapeReader::leaves) : Stream.of(type);
	}

	private Shape record(ResolvableType type, Class<?> raw) {
		Shape.Fields known = this.records.get(type.toString());
		if (known != null) {
			return known;
		}
		RecordComponent[] components = raw.getRecordComponents();
		Class<?>[] types = Arrays.stream(components).map(RecordComponent::getType).toArray(Class<?>[]::new);
		Constructor<?> constructor = BindConstructorProvider.DEFAULT.getBindConstructor(raw, true);
		if (components.length > 0 && (constructor == null || !Arrays.equals(constructor.getParameterTypes(), types))) {
			return new Shape.Opaque(type);
		}
		Shape.Fields record = new Shape.Fields(type);
		this.records.put(type.toString(), record);
		for (int i = 0; i < components.length; i++) {
			record.add(field(components[i], Objects.requireNonNull(constructor).getParameters()[i], type));
		}
		return record;
	}

	private Field field(RecordComponent component, Parameter parameter, ResolvableType owner) {
		Name renamed = parameter.getAnnotation(Name.class);
		String name = DataObjectPropertyName.toDashedForm((renamed != null) ? renamed.value() : component.getName());
		ResolvableType type = ResolvableType.forType(component.getGenericType(), owner);
		DefaultValue defaults = parameter.getAnnotation(DefaultValue.class);
		AnnotatedType written = component.getAnnotatedType();
		boolean nullable = Stream.of(written, parameter, component.getAccessor())
			.flatMap((element) -> Arrays.stream(element.getAnnotations()))
			.anyMatch((annotation) -> annotation.annotationType().getSimpleName().equals("Nullable"))
				|| (written instanceof AnnotatedArrayType array
						&& array.getAnnotatedGenericComponentType().isAnnotationPresent(Nullable.class));
		return new Field(name, Key.of(name), component,
				of((component.getType() == Optional.class) ? type.getGeneric() : type),
				(defaults != null) ? List.of(defaults.value()) : null, nullable, cascades(written));
	}

	private static boolean cascades(AnnotatedType type) {
		for (Annotation annotation : type.getAnnotations()) {
			if (annotation.annotationType().getName().equals("jakarta.validation.Valid")) {
				return true;
			}
		}
		return (type instanceof AnnotatedArrayType array && cascades(array.getAnnotatedGenericComponentType()))
				|| (type instanceof AnnotatedParameterizedType generic
						&& Arrays.stream(generic.getAnnotatedActualTypeArguments()).anyMatch(ShapeReader::cascades));
	}

}
