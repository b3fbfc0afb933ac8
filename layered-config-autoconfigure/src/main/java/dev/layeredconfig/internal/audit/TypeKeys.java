package dev.layeredconfig.internal.audit;

import java.lang.annotation.Annotation;
import java.lang.reflect.MalformedParameterizedTypeException;
import java.lang.reflect.Modifier;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

import dev.layeredconfig.annotation.RenamedFrom;
import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.schema.ClassProperty;
import org.jspecify.annotations.Nullable;

import org.springframework.core.ResolvableType;
import org.springframework.util.ClassUtils;
import org.springframework.util.ConcurrentReferenceHashMap;

/** Turns a type into the keys that Boot binds inside it. */
final class TypeKeys {

	private static final Map<ResolvableType, KeyNode> CACHE = new ConcurrentReferenceHashMap<>();

	private TypeKeys() {
	}

	static KeyNode of(ResolvableType type) {
		return CACHE.computeIfAbsent(type, TypeKeys::read);
	}

	private static KeyNode read(ResolvableType type) {
		KeyNode node = new KeyNode("");
		try {
			fill(node, type);
		}
		catch (TypeNotPresentException | MalformedParameterizedTypeException | LinkageError ex) {
			node.open = true;
		}
		return node;
	}

	private static void fill(KeyNode node, ResolvableType type) {
		Class<?> raw = type.toClass();
		ResolvableType element = ClassProperty.elementOf(type);
		if (element != null && raw == Optional.class) {
			node.holds(() -> of(element));
		}
		else if (element != null) {
			node.list = !Map.class.isAssignableFrom(raw);
			// The map key of a plain value or of a list may span any number of segments.
			node.open = !node.list && !Map.class.isAssignableFrom(element.toClass())
					&& ClassProperty.allOf(element).isEmpty() && !isVariants(element.toClass());
			KeyNode each = new KeyNode("");
			each.holds(() -> of(element));
			node.element = each;
		}
		else if (isVariants(raw)) {
			node.add(Key.of("type")).leaf = true;
			for (Class<?> variant : raw.getPermittedSubclasses()) {
				node.types.add(() -> of(ResolvableType.forClass(variant)));
			}
		}
		else if (!raw.isPrimitive() && !raw.isEnum()) {
			addProperties(node, type);
			// Boot binds the class of the instance that it finds, which is not known
			// here.
			node.open = raw == Object.class || Modifier.isAbstract(raw.getModifiers())
					|| (node.children.isEmpty() && !raw.getName().startsWith("java."));
		}
	}

	private static boolean isVariants(Class<?> type) {
		return type.isSealed() && type.isInterface();
	}

	private static void addProperties(KeyNode node, ResolvableType type) {
		for (ClassProperty property : ClassProperty.allOf(type)) {
			node.add(property.key()).holds(() -> of(property.type()));
			property.annotations().forEach((annotation) -> addOldKey(node, annotation));
		}
		if (type.toClass().isRecord()) {
			for (RecordComponent component : type.toClass().getRecordComponents()) {
				addOldKey(node, component.getAnnotation(RenamedFrom.class));
			}
		}
	}

	private static void addOldKey(KeyNode node, @Nullable Annotation annotation) {
		if (annotation instanceof RenamedFrom renamed && !renamed.value().contains(".")) {
			node.add(Key.of(renamed.value())).open = true;
		}
	}

	/**
	 * Loads a type that is written as in metadata, such as
	 * {@code java.util.List<com.acme.Route>}. Returns null if a part of it is absent.
	 */
	static @Nullable ResolvableType load(String text, ClassLoader classLoader) {
		try {
			return parse(text, classLoader);
		}
		catch (ClassNotFoundException | LinkageError | IllegalArgumentException | TypeNotPresentException ex) {
			return null;
		}
	}

	private static ResolvableType parse(String written, ClassLoader classLoader) throws ClassNotFoundException {
		String text = written.strip().replaceFirst("^\\? extends ", "");
		int opening = text.indexOf('<');
		if (opening < 0 || !text.endsWith(">")) {
			return ResolvableType.forClass(text.startsWith("?") ? Object.class : ClassUtils.forName(text, classLoader));
		}
		List<ResolvableType> generics = new ArrayList<>();
		int start = opening + 1;
		int depth = 0;
		for (int i = start; i < text.length(); i++) {
			char c = text.charAt(i);
			depth += (c == '<') ? 1 : (c == '>') ? -1 : 0;
			if ((c == ',' && depth == 0) || depth < 0) {
				generics.add(parse(text.substring(start, i), classLoader));
				start = i + 1;
			}
		}
		return ResolvableType.forClassWithGenerics(ClassUtils.forName(text.substring(0, opening), classLoader),
				generics.toArray(ResolvableType[]::new));
	}

}
