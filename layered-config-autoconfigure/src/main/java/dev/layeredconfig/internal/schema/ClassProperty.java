package dev.layeredconfig.internal.schema;

import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Parameter;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

import dev.layeredconfig.internal.key.Key;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.properties.bind.BindConstructorProvider;
import org.springframework.boot.context.properties.bind.DataObjectPropertyName;
import org.springframework.boot.context.properties.bind.Name;
import org.springframework.core.ResolvableType;
import org.springframework.util.ConcurrentReferenceHashMap;
import org.springframework.util.ReflectionUtils;
import org.springframework.util.StringUtils;

/**
 * A property of any class that Boot binds: a parameter of its binding constructor, or
 * what a setter or getter names. One key can be both.
 *
 * @param key its key within the class
 * @param name its name in Java
 * @param parameter whether it is a parameter of the constructor
 */
public record ClassProperty(Key key, String name, ResolvableType type, List<Annotation> annotations,
		boolean parameter) {

	private static final Map<ResolvableType, List<ClassProperty>> CACHE = new ConcurrentReferenceHashMap<>();

	/** Lists a class's properties. The JDK's own classes have none. */
	public static List<ClassProperty> allOf(ResolvableType owner) {
		return CACHE.computeIfAbsent(owner, ClassProperty::read);
	}

	/**
	 * Returns the type of an array's or collection's elements, a map's values or an
	 * {@code Optional}'s content; otherwise null.
	 */
	public static @Nullable ResolvableType elementOf(ResolvableType type) {
		Class<?> raw = type.toClass();
		if (raw.isArray() || raw == Optional.class) {
			return raw.isArray() ? type.getComponentType() : type.getGeneric();
		}
		return Collection.class.isAssignableFrom(raw) ? type.asCollection().getGeneric()
				: Map.class.isAssignableFrom(raw) ? type.asMap().getGeneric(1) : null;
	}

	/**
	 * Follows {@link #elementOf} to its end, which a type that is a list of itself does
	 * not have.
	 */
	public static ResolvableType innermost(ResolvableType type) {
		return Stream.iterate(type, Objects::nonNull, ClassProperty::elementOf)
			.limit(16)
			.reduce(type, (outer, inner) -> inner);
	}

	private static List<ClassProperty> read(ResolvableType owner) {
		Class<?> type = owner.toClass();
		if (type.isPrimitive() || type.isEnum() || type.getName().startsWith("java.")) {
			return List.of();
		}
		Map<String, ClassProperty> properties = new TreeMap<>();
		try {
			for (Method method : ReflectionUtils.getUniqueDeclaredMethods(type,
					ReflectionUtils.USER_DECLARED_METHODS)) {
				addAccessor(method, owner, properties);
			}
			Constructor<?> constructor = BindConstructorProvider.DEFAULT.getBindConstructor(type, true);
			for (int i = 0; constructor != null && i < constructor.getParameterCount(); i++) {
				Parameter parameter = constructor.getParameters()[i];
				properties.put("<init> " + parameter.getName(), of(parameter.getName(),
						ResolvableType.forType(parameter.getParameterizedType(), owner), parameter));
			}
		}
		catch (IllegalStateException | TypeNotPresentException | LinkageError ex) {
			// A signature names a class that is absent, so Boot cannot bind this one
			// either.
			return List.of();
		}
		return List.copyOf(properties.values());
	}

	private static void addAccessor(Method method, ResolvableType owner, Map<String, ClassProperty> properties) {
		boolean setter = method.getParameterCount() == 1 && method.getName().matches("set.+");
		boolean getter = method.getParameterCount() == 0 && method.getName().matches("get.+");
		if ((!setter && !getter)
				|| (method.getModifiers() & (Modifier.PRIVATE | Modifier.PROTECTED | Modifier.STATIC)) != 0) {
			return;
		}
		String name = StringUtils.uncapitalizeAsProperty(method.getName().substring(3));
		ResolvableType type = ResolvableType.forType(
				setter ? method.getGenericParameterTypes()[0] : method.getGenericReturnType(),
				owner.as(method.getDeclaringClass()));
		Method reader = ReflectionUtils.findMethod(owner.toClass(), "get" + method.getName().substring(3));
		// Of overloaded setters, Boot takes the one that fits the getter.
		if (!properties.containsKey(name)
				|| (setter && (reader == null || reader.getReturnType() == method.getParameterTypes()[0]
						|| !hasSetterFor(owner.toClass(), reader)))) {
			properties.put(name, of(name, type, ReflectionUtils.findField(owner.toClass(), name)));
		}
	}

	private static boolean hasSetterFor(Class<?> type, Method getter) {
		return ReflectionUtils.findMethod(type, "s" + getter.getName().substring(1), getter.getReturnType()) != null;
	}

	private static ClassProperty of(String name, ResolvableType type, @Nullable AnnotatedElement declaration) {
		Name renamed = (declaration != null) ? declaration.getAnnotation(Name.class) : null;
		return new ClassProperty(
				Key.of(DataObjectPropertyName.toDashedForm((renamed != null) ? renamed.value() : name)), name, type,
				(declaration != null) ? List.of(declaration.getAnnotations()) : List.of(),
				declaration instanceof Parameter);
	}
}
