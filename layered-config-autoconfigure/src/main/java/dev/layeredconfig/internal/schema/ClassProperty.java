package dev.layeredconfig.internal.schema;

import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Parameter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

import dev.layeredconfig.internal.key.Key;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.properties.bind.BindConstructorProvider;
import org.springframework.boot.context.properties.bind.DataObjectPropertyName;
import org.springframework.boot.context.properties.bind.Name;
import org.springframework.core.KotlinDetector;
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
 * @param settable whether it has a setter
 */
public record ClassProperty(Key key, String name, ResolvableType type, List<Annotation> annotations, boolean parameter,
		boolean settable) {

	private static final int DEEPEST = 16;

	private static final Set<String> INJECTING = Set.of("Autowired", "Inject", "Resource", "Value");

	private static final Map<ResolvableType, List<ClassProperty>> CACHE = new ConcurrentReferenceHashMap<>();

	private static final Map<Class<?>, Map<String, List<Method>>> ACCESSORS = new ConcurrentReferenceHashMap<>();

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
		ResolvableType inner = type;
		for (int depth = 1; depth < DEEPEST; depth++) {
			ResolvableType element = elementOf(inner);
			if (element == null) {
				break;
			}
			inner = element;
		}
		return inner;
	}

	/** Returns the field that holds a Kotlin {@code object}, if a class is one. */
	public static java.lang.reflect.@Nullable Field kotlinObjectOf(Class<?> type) {
		return KotlinDetector.isKotlinType(type) ? ReflectionUtils.findField(type, "INSTANCE", type) : null;
	}

	/** Tells whether Spring injects something into a constructor, field or method. */
	public static boolean isInjected(AnnotatedElement member) {
		return Arrays.stream(member.getAnnotations())
			.anyMatch((annotation) -> INJECTING.contains(annotation.annotationType().getSimpleName()));
	}

	private static List<ClassProperty> read(ResolvableType owner) {
		Class<?> type = owner.toClass();
		if (type.isPrimitive() || type.isEnum() || type.getName().startsWith("java.")) {
			return List.of();
		}
		List<ClassProperty> properties = new ArrayList<>();
		try {
			accessorsOf(type).forEach((name, methods) -> properties
				.add(of(name, typeOf(methods, owner), ReflectionUtils.findField(type, name),
						methods.stream().anyMatch((method) -> method.getParameterCount() == 1))));
			Constructor<?> constructor = BindConstructorProvider.DEFAULT.getBindConstructor(type, true);
			for (int i = 0; constructor != null && i < constructor.getParameterCount(); i++) {
				Parameter parameter = constructor.getParameters()[i];
				properties.add(of(parameter.getName(), ResolvableType.forType(parameter.getParameterizedType(), owner),
						parameter, false));
			}
		}
		catch (IllegalStateException | TypeNotPresentException | LinkageError ex) {
			// A signature names a class that is absent, so Boot cannot bind this one
			// either.
			return List.of();
		}
		return List.copyOf(properties);
	}

	/** Returns a class's getters and setters, by the names of their properties. */
	static Map<String, List<Method>> accessorsOf(Class<?> type) {
		return ACCESSORS.computeIfAbsent(type,
				(absent) -> Arrays
					.stream(ReflectionUtils.getUniqueDeclaredMethods(type, ReflectionUtils.USER_DECLARED_METHODS))
					.filter(ClassProperty::isAccessor)
					.collect(Collectors.groupingBy(
							(method) -> StringUtils.uncapitalizeAsProperty(
									method.getName().substring(method.getName().startsWith("is") ? 2 : 3)),
							TreeMap::new, Collectors.toList())));
	}

	private static boolean isAccessor(Method method) {
		String name = method.getName();
		String verb = (method.getParameterCount() == 1) ? "set" : name.startsWith("is") ? "is" : "get";
		return (method.getModifiers() & (Modifier.PRIVATE | Modifier.PROTECTED | Modifier.STATIC)) == 0
				&& method.getParameterCount() < 2 && name.startsWith(verb) && !name.equals(verb) && !name.contains("$");
	}

	/**
	 * Of overloaded setters Boot takes the one that fits the getter, or else the first.
	 */
	private static ResolvableType typeOf(List<Method> accessors, ResolvableType owner) {
		Method getter = accessors.stream().filter((method) -> method.getParameterCount() == 0).findFirst().orElse(null);
		Method chosen = accessors.stream()
			.filter((method) -> method.getParameterCount() == 1)
			.min(Comparator
				.comparing((setter) -> getter == null || getter.getReturnType() != setter.getParameterTypes()[0]))
			.orElse(accessors.get(0));
		return ResolvableType.forType(
				(chosen == getter) ? chosen.getGenericReturnType() : chosen.getGenericParameterTypes()[0],
				owner.as(chosen.getDeclaringClass()));
	}

	private static ClassProperty of(String name, ResolvableType type, @Nullable AnnotatedElement declaration,
			boolean settable) {
		Name renamed = (declaration != null) ? declaration.getAnnotation(Name.class) : null;
		return new ClassProperty(
				Key.of(DataObjectPropertyName.toDashedForm((renamed != null) ? renamed.value() : name)), name, type,
				(declaration != null) ? List.of(declaration.getAnnotations()) : List.of(),
				declaration instanceof Parameter, settable);
	}
}
