package dev.layeredconfig.internal.schema;

import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;

import dev.layeredconfig.annotation.Fixed;
import dev.layeredconfig.annotation.Strict;
import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.schema.Shape.Field;
import org.jspecify.annotations.Nullable;

import org.springframework.beans.BeanUtils;
import org.springframework.beans.factory.Aware;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.BindConstructorProvider;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.core.annotation.AnnotationUtils;
import org.springframework.util.Assert;
import org.springframework.validation.annotation.Validated;

/**
 * A {@code @ConfigurationProperties} type.
 *
 * @param root its fields, or {@link Shape.Opaque} if it is one of Boot's
 * @param annotated whether it, or a type in it, has an annotation of ours; one that does
 * not is bound exactly as Boot binds it
 * @param misplaced says which of our annotations cannot apply where they stand
 * @param objects every record and class in it that has fields
 * @param beanMethod the method that makes its bean, if one does
 */
public record Schema(Class<?> type, Key prefix, ConfigurationProperties properties, @Nullable Validated validated,
		Shape root, boolean annotated, List<String> misplaced, List<Shape.Fields> objects, Creation creation,
		@Nullable BeanMethod beanMethod) {

	/** Reads a type that has the annotation itself. */
	public static Schema of(Class<?> type) {
		ConfigurationProperties properties = AnnotatedElementUtils.findMergedAnnotation(type,
				ConfigurationProperties.class);
		Assert.isTrue(properties != null, () -> type.getName() + " is not annotated with @ConfigurationProperties");
		return of(type, Objects.requireNonNull(properties),
				AnnotatedElementUtils.findMergedAnnotation(type, Validated.class),
				(type.isRecord() || BindConstructorProvider.DEFAULT.getBindConstructor(type, false) != null)
						? Creation.BOUND_CONSTRUCTOR : Creation.NO_ARGUMENTS,
				null);
	}

	/**
	 * Reads the type of a bean.
	 * @param declared what its bean definition says; a look at the code may correct that
	 */
	public static Schema of(Class<?> type, ConfigurationProperties properties, @Nullable Validated validated,
			Creation declared, @Nullable BeanMethod beanMethod) {
		boolean constructed = declared == Creation.BOUND_CONSTRUCTOR;
		List<Annotation> onMethod = Stream.ofNullable(beanMethod)
			.flatMap((bean) -> Arrays.stream(bean.method().getAnnotations()))
			.filter(OurAnnotations::isOurs)
			.toList();
		ShapeReader shapes = new ShapeReader();
		Shape root = shapes.root(
				(beanMethod != null && beanMethod.method().getReturnType() == type)
						? ResolvableType.forMethodReturnType(beanMethod.method()) : ResolvableType.forClass(type),
				constructed, onMethod);
		boolean annotated = !onMethod.isEmpty()
				|| (OurAnnotations.areWithin(type) && Stream.concat(Stream.of(root), shapes.objects().stream())
					.anyMatch((shape) -> !OurAnnotations.annotatedParts(shape.type().toClass()).isEmpty()));
		return new Schema(type, Key.of(properties.prefix()), properties, validated, root, annotated,
				annotated ? MisplacedAnnotations.in(root, shapes.objects(), onMethod) : List.of(), shapes.objects(),
				constructed ? declared : creationOf(type, declared, beanMethod), beanMethod);
	}

	/** Describes what Boot binds outside any bean, such as the log levels. */
	public static Schema ofValue(Key key, ResolvableType type) {
		return new Schema(type.toClass(), key, AnnotationUtils.synthesizeAnnotation(ConfigurationProperties.class),
				null, new Shape.Opaque(type), false, List.of(), List.of(), Creation.NO_ARGUMENTS, null);
	}

	/** The other components follow from these, and take long to hash. */
	@Override
	public boolean equals(@Nullable Object other) {
		return other instanceof Schema that && this.type == that.type && this.prefix.equals(that.prefix)
				&& this.root.equals(that.root) && this.creation == that.creation
				&& Objects.equals(this.beanMethod, that.beanMethod);
	}

	@Override
	public int hashCode() {
		return this.type.hashCode();
	}

	private static Creation creationOf(Class<?> type, Creation declared, @Nullable BeanMethod beanMethod) {
		if (ClassProperty.kotlinObjectOf(type) != null || (declared == Creation.BEAN_METHOD
				&& (beanMethod == null || !ClassFile.onlyInstantiates(beanMethod.method(), type)))) {
			return Creation.BEAN_METHOD;
		}
		return needsSpring(type) ? Creation.INJECTED : Creation.NO_ARGUMENTS;
	}

	/** Tells whether an instance of a class is incomplete unless Spring makes it. */
	public static boolean needsSpring(Class<?> type) {
		return !hasNoArgumentConstructor(type) || Aware.class.isAssignableFrom(type)
				|| Stream.<Class<?>>iterate(type, (each) -> each != null && each != Object.class, Class::getSuperclass)
					.flatMap((each) -> Stream.<AnnotatedElement[]>of(each.getDeclaredConstructors(),
							each.getDeclaredFields(), each.getDeclaredMethods()))
					.flatMap(Arrays::stream)
					.anyMatch(ClassProperty::isInjected);
	}

	private static boolean hasNoArgumentConstructor(Class<?> type) {
		return !Modifier.isAbstract(type.getModifiers()) && Arrays.stream(type.getDeclaredConstructors())
			.anyMatch((constructor) -> constructor.getParameterCount() == 0);
	}

	/**
	 * Tells whether our conversions apply to it, such as those of PEM and JSON. Boot's
	 * alone apply to a class without our annotations.
	 */
	public boolean hasOurConversions() {
		return this.annotated || this.type.isRecord();
	}

	/** Returns why no fresh instance of it can be made, or null if one can. */
	public @Nullable String obstacleToFreshInstances() {
		if (ClassProperty.kotlinObjectOf(this.type) != null) {
			return "a Kotlin object has only one; make it a class";
		}
		if (this.creation == Creation.BEAN_METHOD) {
			return (this.beanMethod != null && this.beanMethod.method().getParameterCount() == 0) ? null
					: "only Spring can make one; declare it by a @Bean method without parameters";
		}
		return (this.creation == Creation.BOUND_CONSTRUCTOR || hasNoArgumentConstructor(this.type)) ? null
				: "it has no constructor without arguments; add one";
	}

	/** Makes an unbound JavaBean, with the values that its bean method would set. */
	public Object freshInstance() {
		try {
			return (this.creation == Creation.BEAN_METHOD) ? Objects.requireNonNull(this.beanMethod).call().get()
					: BeanUtils.instantiateClass(this.type.getDeclaredConstructor());
		}
		catch (NoSuchMethodException ex) {
			throw new IllegalStateException(ex);
		}
	}

	/** Returns the target for binding into an instance, with the type's generics. */
	public Bindable<?> existing(Object instance) {
		return Bindable.of(this.root.type()).withExistingValue(instance);
	}

	/** Gives a binding target the annotations that Boot gives it. */
	public Bindable<?> annotate(Bindable<?> target) {
		return target.withAnnotations(
				Stream.of(this.properties, this.validated).filter(Objects::nonNull).toArray(Annotation[]::new));
	}

	/** Returns the fields of all its objects. */
	public Stream<Field> fields() {
		return this.objects.stream().flatMap((object) -> object.fields().stream());
	}

	/** Tells whether a field may take its value from a key outside its own object. */
	public boolean borrows(Key key) {
		return this.annotated && fields().flatMap((field) -> field.otherKeys().stream()).anyMatch(key::isAtOrBelow);
	}

	/** Tells whether any part of it is {@code @Fixed}. */
	public boolean hasFixedPart() {
		return this.objects.stream().anyMatch((object) -> object.annotation(Fixed.class) != null)
				|| fields().anyMatch((field) -> field.annotation(Fixed.class) != null);
	}

	/**
	 * Tells whether it, or a part of it, is anything but a record, a list, a map or a
	 * single value.
	 */
	public boolean mayHoldJavaBean() {
		return !this.type.isRecord() || this.objects.stream().anyMatch((object) -> !object.type().toClass().isRecord())
				|| fields().anyMatch((field) -> endsInOpaque(field.shape()));
	}

	private static boolean endsInOpaque(Shape shape) {
		return shape.isAggregate() ? endsInOpaque(shape.element()) : shape instanceof Shape.Opaque;
	}

	/** Tells whether one of its objects has a secret field. */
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
		/** The constructor without arguments makes it, and Boot calls its setters. */
		NO_ARGUMENTS,

		/** Spring gives it other beans or values, and Boot calls its setters. */
		INJECTED,
		/**
		 * A {@code @Bean} method or other code makes it and may set values, and Boot
		 * calls its setters.
		 */
		BEAN_METHOD

	}

	/**
	 * A {@code @Bean} method.
	 *
	 * @param call runs the method, which gives an object that is no bean
	 */
	public record BeanMethod(Method method, Supplier<Object> call) {

	}

	/**
	 * A field at its place.
	 *
	 * @param parent the field that holds its object, or null at the top
	 * @param variant the {@code type} under which it applies, or null if always
	 */
	public record Place(String key, Field field, @Nullable Place parent, boolean strict, @Nullable String variant) {
		/** Tells whether the key is a real one, and not a pattern for elements. */
		public boolean concrete() {
			return !this.key.contains("[0]") && !this.key.contains("<key>");
		}

	}

}
