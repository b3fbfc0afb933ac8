package dev.layeredconfig.internal.schema;

import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedArrayType;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.AnnotatedParameterizedType;
import java.lang.reflect.AnnotatedType;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Parameter;
import java.lang.reflect.RecordComponent;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;

import org.jspecify.annotations.Nullable;

import org.springframework.core.KotlinDetector;
import org.springframework.core.Nullness;
import org.springframework.util.ReflectionUtils;
import org.springframework.util.StringUtils;

/**
 * A property as its class declares it: any of a record component, a constructor's
 * parameter, a field, a getter and a setter.
 *
 * @param owner the class that declares it
 * @param name its name in Java
 * @param elements its parts, any of which may carry its annotations
 * @param written its type with the annotations on that
 */
public record Declaration(Class<?> owner, String name, List<AnnotatedElement> elements, AnnotatedType written) {

	/** Finds the parts that go with a parameter of a class's constructor. */
	static Declaration of(Class<?> type, Parameter parameter, @Nullable RecordComponent component) {
		String name = (component != null) ? component.getName() : parameter.getName();
		return new Declaration(type, name,
				Stream.concat(Stream.<AnnotatedElement>of(component, parameter), members(type, name).stream())
					.filter(Objects::nonNull)
					.toList(),
				(component != null) ? component.getAnnotatedType() : parameter.getAnnotatedType());
	}

	/** Finds the parts of a JavaBean's property. */
	static Declaration of(Class<?> type, String name) {
		List<AnnotatedElement> members = members(type, name);
		AnnotatedElement first = members.get(0);
		return new Declaration(((Member) first).getDeclaringClass(), name, members,
				(first instanceof java.lang.reflect.Field field) ? field.getAnnotatedType() : typeOf((Method) first));
	}

	private static AnnotatedType typeOf(Method accessor) {
		return (accessor.getParameterCount() == 0) ? accessor.getAnnotatedReturnType()
				: accessor.getAnnotatedParameterTypes()[0];
	}

	/** Returns the field, then the accessors, then the setters' parameters. */
	private static List<AnnotatedElement> members(Class<?> type, String name) {
		List<Method> own = type.isRecord() ? Stream.ofNullable(ReflectionUtils.findMethod(type, name)).toList()
				: ClassProperty.accessorsOf(type).getOrDefault(name, List.of());
		List<Method> accessors = Stream
			.concat(own.stream(), own.stream().flatMap((accessor) -> overridden(type, accessor)))
			.toList();
		// Kotlin gives the property isOpen a setter setOpen.
		Stream<java.lang.reflect.Field> field = Stream.of(name, "is" + StringUtils.capitalize(name))
			.map((each) -> ReflectionUtils.findField(type, each))
			.filter((each) -> each != null
					&& (!Modifier.isStatic(each.getModifiers()) || KotlinDetector.isKotlinType(type)))
			.limit(1);
		return Stream
			.<Stream<? extends AnnotatedElement>>of(field, accessors.stream(),
					accessors.stream().flatMap((accessor) -> Arrays.stream(accessor.getParameters())))
			.<AnnotatedElement>flatMap(Function.identity())
			.toList();
	}

	private static Stream<Method> overridden(Class<?> type, Method accessor) {
		return OurAnnotations.supertypesOf(type)
			.filter((above) -> above != accessor.getDeclaringClass())
			.flatMap((above) -> Arrays.stream(above.getDeclaredMethods()))
			.filter((method) -> method.getName().equals(accessor.getName())
					&& method.getParameterCount() == accessor.getParameterCount());
	}

	public <A extends Annotation> @Nullable A annotation(Class<A> type) {
		for (AnnotatedElement element : this.elements) {
			A found = element.getAnnotation(type);
			if (found != null) {
				return found;
			}
		}
		return null;
	}

	/** Finds an annotation on any part of a property. */
	static <A extends Annotation> @Nullable A annotationOf(Class<?> type, ClassProperty property, Class<A> annotation) {
		return Stream
			.concat(property.annotations().stream(),
					members(type, property.name()).stream().flatMap((member) -> Arrays.stream(member.getAnnotations())))
			.filter(annotation::isInstance)
			.map(annotation::cast)
			.findFirst()
			.orElse(null);
	}

	public List<Annotation> annotations() {
		return this.elements.stream().flatMap((element) -> Arrays.stream(element.getAnnotations())).distinct().toList();
	}

	java.lang.reflect.@Nullable Field field() {
		return this.elements.stream()
			.filter(java.lang.reflect.Field.class::isInstance)
			.map(java.lang.reflect.Field.class::cast)
			.findFirst()
			.orElse(null);
	}

	public boolean isFieldless() {
		return field() == null;
	}

	/** Returns what an instance holds in the property's field, if it has one. */
	public @Nullable Object valueIn(Object instance) {
		java.lang.reflect.Field field = field();
		return (field != null && this.owner.isInstance(instance) && field.trySetAccessible())
				? ReflectionUtils.getField(field, instance) : null;
	}

	/** Tells whether it is {@code @Nullable}, or its Kotlin type is. */
	boolean isNullable() {
		if (KotlinDetector.isKotlinType(this.owner)) {
			return this.elements.stream()
				.anyMatch((element) -> element instanceof Parameter parameter
						&& Nullness.forParameter(parameter) == Nullness.NULLABLE);
		}
		return Stream.concat(annotations().stream(), Arrays.stream(this.written.getAnnotations()))
			.anyMatch((annotation) -> annotation.annotationType().getSimpleName().equals("Nullable"))
				|| (this.written instanceof AnnotatedArrayType array
						&& array.getAnnotatedGenericComponentType().isAnnotationPresent(Nullable.class));
	}

	/** Tells whether it, or its elements, are {@code @Valid}. */
	boolean cascades() {
		return annotations().stream().anyMatch(Declaration::isValid) || cascades(this.written);
	}

	private static boolean cascades(AnnotatedType type) {
		return Arrays.stream(type.getAnnotations()).anyMatch(Declaration::isValid)
				|| (type instanceof AnnotatedArrayType array && cascades(array.getAnnotatedGenericComponentType()))
				|| (type instanceof AnnotatedParameterizedType generic
						&& Arrays.stream(generic.getAnnotatedActualTypeArguments()).anyMatch(Declaration::cascades));
	}

	/** Tells whether it is {@code @Valid}, which may not be on the class path. */
	public static boolean isValid(Annotation annotation) {
		return annotation.annotationType().getName().equals("jakarta.validation.Valid");
	}

}
