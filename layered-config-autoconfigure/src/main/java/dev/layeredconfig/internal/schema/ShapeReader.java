package dev.layeredconfig.internal.schema;

import java.lang.annotation.Annotation;
import java.lang.reflect.Constructor;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

import dev.layeredconfig.Secret;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.properties.bind.BindConstructorProvider;
import org.springframework.boot.context.properties.bind.DataObjectPropertyName;
import org.springframework.core.KotlinDetector;
import org.springframework.core.ResolvableType;
import org.springframework.util.unit.DataSize;

/**
 * Reads the shapes of one properties type. It looks into every record. It looks into
 * another class if that is the type itself, has our annotations, or is nested in a class
 * of the same project; a library's class is taken as it is.
 */
final class ShapeReader {

	private static final int DEEPEST = 64;

	private final Map<String, Shape.Fields> objects = new LinkedHashMap<>();

	private int depth;

	List<Shape.Fields> objects() {
		return List.copyOf(this.objects.values());
	}

	/**
	 * Reads a properties type.
	 * @param constructed whether Boot calls its constructor
	 * @param annotations those of its bean method
	 */
	Shape root(ResolvableType resolvable, boolean constructed, List<Annotation> annotations) {
		Class<?> type = resolvable.toClass();
		if (type.isRecord() && constructed) {
			return of(resolvable, type);
		}
		return (OurAnnotations.isSprings(type) && annotations.isEmpty()) || type.isInterface()
				|| ClassProperty.elementOf(resolvable) != null ? new Shape.Opaque(resolvable)
						: object(resolvable, constructed ? bindConstructor(type) : null, annotations);
	}

	private Shape of(ResolvableType type, Class<?> holder) {
		// Generic types can nest without end.
		if (++this.depth > DEEPEST) {
			this.depth--;
			return new Shape.Opaque(type);
		}
		Shape shape = read(type, type.toClass(), holder);
		this.depth--;
		return shape;
	}

	private Shape read(ResolvableType type, Class<?> raw, Class<?> holder) {
		if (raw.isArray() && raw != byte[].class && raw != char[].class) {
			return new Shape.ListOf(type, of(type.getComponentType(), holder));
		}
		if (Collection.class.isAssignableFrom(raw)) {
			return new Shape.ListOf(type, of(type.asCollection().getGeneric(), holder));
		}
		if (Map.class.isAssignableFrom(raw)) {
			return new Shape.MapOf(type, of(type.asMap().getGeneric(1), holder));
		}
		if (raw.isSealed() && raw.isInterface() && leaves(raw)
			.allMatch((leaf) -> leaf.isRecord() || (KotlinDetector.isKotlinType(leaf) && !leaf.isEnum()))) {
			return variants(type);
		}
		if (isScalar(raw)) {
			return new Shape.Scalar(type);
		}
		Constructor<?> constructor = bindConstructor(raw);
		boolean open = raw.isRecord()
				? raw.getRecordComponents().length == 0 || (constructor != null && FieldReader.isCanonical(constructor))
				: !holder.isRecord() && isSameProject(raw, holder) && !ClassProperty.allOf(type).isEmpty();
		return (open || OurAnnotations.areWithin(raw)) ? object(type, constructor, List.of()) : new Shape.Opaque(type);
	}

	private static boolean isScalar(Class<?> type) {
		return type.isPrimitive() || type.isArray() || type.isEnum() || type.isInterface() || type == DataSize.class
				|| type.getPackageName().equals(Secret.class.getPackageName())
				|| (type.getName().startsWith("java.") && type != Object.class);
	}

	/** Compares the first two names of their packages, such as {@code com.acme}. */
	private static boolean isSameProject(Class<?> type, Class<?> holder) {
		return !OurAnnotations.isSprings(type) && projectOf(type).equals(projectOf(holder));
	}

	private static List<String> projectOf(Class<?> type) {
		return Arrays.stream(type.getPackageName().split("\\.")).limit(2).toList();
	}

	private static @Nullable Constructor<?> bindConstructor(Class<?> type) {
		return (type == Object.class) ? null : BindConstructorProvider.DEFAULT.getBindConstructor(type, true);
	}

	private Shape variants(ResolvableType type) {
		Map<String, Shape.Fields> byName = new LinkedHashMap<>();
		for (Class<?> leaf : leaves(type.toClass()).toList()) {
			ResolvableType variant = ResolvableType.forClass(leaf);
			if ((leaf.isRecord() ? of(variant, leaf)
					: object(variant, bindConstructor(leaf), List.of())) instanceof Shape.Fields object) {
				byName.put(DataObjectPropertyName.toDashedForm(leaf.getSimpleName()), object);
			}
		}
		return new Shape.Variants(type, byName);
	}

	private static Stream<Class<?>> leaves(Class<?> type) {
		return (type.isSealed() && type.isInterface())
				? Arrays.stream(type.getPermittedSubclasses()).flatMap(ShapeReader::leaves) : Stream.of(type);
	}

	private Shape object(ResolvableType type, @Nullable Constructor<?> constructor, List<Annotation> annotations) {
		Shape.Fields known = this.objects.get(type.toString());
		if (known != null) {
			return known;
		}
		Shape.Fields object = new Shape.Fields(type, constructor, annotations);
		this.objects.put(type.toString(), object);
		FieldReader fields = new FieldReader(type, (nested) -> of(nested, type.toClass()));
		if (constructor != null) {
			fields.ofConstructor(constructor).forEach(object::add);
		}
		// Boot calls setters on a nested object that exists already, whatever its
		// constructor.
		if (constructor == null || (this.depth > 0 && !type.toClass().isRecord())) {
			fields.ofAccessors(constructor != null).forEach(object::add);
		}
		return object;
	}

}
