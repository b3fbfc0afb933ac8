package dev.layeredconfig.processor.internal;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

import javax.lang.model.element.ElementKind;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.ArrayType;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.PrimitiveType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.type.WildcardType;
import javax.lang.model.util.Types;

import org.jspecify.annotations.Nullable;

/**
 * A type seen through {@code Optional}, collections, arrays and maps.
 *
 * @param path what those add to a key: {@code [*]} for an element, {@code .*} for a map's
 * value
 * @param type the innermost type; null if it is not a class or primitive
 */
record Shape(String path, @Nullable TypeElement type) {

	static final String ELEMENT = "[*]";

	static final String MAP_VALUE = ".*";

	static Shape of(TypeMirror type, Types types) {
		return of(type, types, "");
	}

	private static Shape of(TypeMirror type, Types types, String path) {
		// The length check stops at a collection class that holds itself.
		if (path.length() > 64) {
			return new Shape(path, null);
		}
		if (type.getKind().isPrimitive()) {
			return new Shape(path, types.boxedClass((PrimitiveType) type));
		}
		if (type.getKind() == TypeKind.ARRAY) {
			TypeMirror element = ((ArrayType) type).getComponentType();
			boolean text = element.getKind() == TypeKind.BYTE || element.getKind() == TypeKind.CHAR;
			return text ? new Shape(path, null) : of(element, types, path + ELEMENT);
		}
		if (type.getKind() == TypeKind.WILDCARD && ((WildcardType) type).getExtendsBound() != null) {
			return of(((WildcardType) type).getExtendsBound(), types, path);
		}
		if (type.getKind() != TypeKind.DECLARED) {
			return new Shape(path, null);
		}
		return content(type, "java.util.Optional", types).map((content) -> of(content, types, path))
			.or(() -> content(type, "java.util.Collection", types).map((content) -> of(content, types, path + ELEMENT)))
			.or(() -> content(type, "java.util.Map", types).map((content) -> of(content, types, path + MAP_VALUE)))
			.orElseGet(() -> new Shape(path, (TypeElement) types.asElement(type)));
	}

	private static Optional<TypeMirror> content(TypeMirror type, String container, Types types) {
		if (type instanceof DeclaredType declared && declared.asElement().toString().equals(container)) {
			List<? extends TypeMirror> arguments = declared.getTypeArguments();
			return arguments.isEmpty() ? Optional.empty() : Optional.of(arguments.get(arguments.size() - 1));
		}
		return types.directSupertypes(type)
			.stream()
			.flatMap((parent) -> content(parent, container, types).stream())
			.findFirst();
	}

	/**
	 * Gives the record that the type is, or the records that a sealed interface permits.
	 */
	List<TypeElement> records() {
		return (this.type != null) ? records(this.type).distinct().toList() : List.of();
	}

	private static Stream<TypeElement> records(TypeElement type) {
		if (type.getKind() == ElementKind.RECORD) {
			return Stream.of(type);
		}
		return type.getPermittedSubclasses()
			.stream()
			.filter((permitted) -> permitted.getKind() == TypeKind.DECLARED)
			.flatMap((permitted) -> records((TypeElement) ((DeclaredType) permitted).asElement()));
	}

	boolean isChoice() {
		return this.type != null && this.type.getKind() == ElementKind.INTERFACE && !records().isEmpty();
	}

}
