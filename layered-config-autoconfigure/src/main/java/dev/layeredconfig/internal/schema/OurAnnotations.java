package dev.layeredconfig.internal.schema;

import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Executable;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

import dev.layeredconfig.annotation.Strict;

import org.springframework.core.ResolvableType;
import org.springframework.util.ClassUtils;
import org.springframework.util.StringUtils;

/** Finds the annotations of {@code dev.layeredconfig.annotation} in properties types. */
public final class OurAnnotations {

	/**
	 * Generic types can nest without end, so the search skips those that nest deeper than
	 * this.
	 */
	private static final int MOST_GENERICS = 8;

	private static final ClassValue<Boolean> REACHABLE = new ClassValue<>() {
		@Override
		protected Boolean computeValue(Class<?> type) {
			return search(type);
		}
	};

	private OurAnnotations() {
	}

	/** Tells whether a class, or any type that Boot binds within it, has one. */
	public static boolean areWithin(Class<?> type) {
		return !isSprings(type) && REACHABLE.get(type);
	}

	/** Tells whether a class is Boot's or Spring Cloud's, which have none. */
	public static boolean isSprings(Class<?> type) {
		return isSprings(type.getName());
	}

	public static boolean isSprings(String className) {
		return className.startsWith("org.springframework.boot.") || className.startsWith("org.springframework.cloud.");
	}

	private static boolean search(Class<?> start) {
		Set<String> seen = new HashSet<>();
		Deque<ResolvableType> open = new ArrayDeque<>(List.of(ResolvableType.forClass(start)));
		while (!open.isEmpty()) {
			ResolvableType type = ClassProperty.innermost(open.remove());
			Class<?> raw = type.toClass();
			if (raw.getClassLoader() == null || isSprings(raw)
					|| StringUtils.countOccurrencesOf(type.toString(), "<") > MOST_GENERICS
					|| !seen.add(type.toString())) {
				continue;
			}
			if (!annotatedParts(raw).isEmpty()) {
				return true;
			}
			ClassProperty.allOf(type).forEach((property) -> open.add(property.type()));
			if (raw.isSealed()) {
				Arrays.stream(raw.getPermittedSubclasses()).map(ResolvableType::forClass).forEach(open::add);
			}
		}
		return false;
	}

	/** Returns the parts of a class and its supertypes that have one. */
	static List<AnnotatedElement> annotatedParts(Class<?> type) {
		try {
			return supertypesOf(type).flatMap(OurAnnotations::partsOf)
				.filter((part) -> isOn(part) && !(type.isRecord() && part instanceof Class && part != type))
				.toList();
		}
		catch (LinkageError | TypeNotPresentException ex) {
			// A member names a class that is absent, so Boot cannot bind this one.
			return isOn(type) ? List.of(type) : List.of();
		}
	}

	/** Returns a class, its superclasses and its interfaces, except for the JDK's. */
	static Stream<Class<?>> supertypesOf(Class<?> type) {
		return Stream.concat(Stream.<Class<?>>iterate(type, Objects::nonNull, Class::getSuperclass),
				ClassUtils.getAllInterfacesForClassAsSet(type).stream().flatMap(OurAnnotations::withSuperinterfaces))
			.filter((each) -> each.getClassLoader() != null)
			.distinct();
	}

	private static Stream<Class<?>> withSuperinterfaces(Class<?> type) {
		return Stream.concat(Stream.of(type),
				Arrays.stream(type.getInterfaces()).flatMap(OurAnnotations::withSuperinterfaces));
	}

	private static Stream<AnnotatedElement> partsOf(Class<?> type) {
		List<AnnotatedElement> parts = new ArrayList<>(List.of(type));
		Collections.addAll(parts, type.isRecord() ? type.getRecordComponents() : new AnnotatedElement[0]);
		Collections.addAll(parts, type.getDeclaredFields());
		Stream.<Executable[]>of(type.getDeclaredConstructors(), type.getDeclaredMethods())
			.flatMap(Arrays::stream)
			.filter((executable) -> !executable.isSynthetic())
			.forEach((executable) -> {
				parts.add(executable);
				Collections.addAll(parts, executable.getParameters());
			});
		return parts.stream();
	}

	public static boolean isOn(AnnotatedElement element) {
		return Arrays.stream(element.getDeclaredAnnotations()).anyMatch(OurAnnotations::isOurs);
	}

	public static boolean isOurs(Annotation annotation) {
		return annotation.annotationType().getPackageName().equals(Strict.class.getPackageName());
	}

}
