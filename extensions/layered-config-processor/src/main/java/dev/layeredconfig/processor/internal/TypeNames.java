package dev.layeredconfig.processor.internal;

import java.util.List;

import javax.lang.model.element.TypeElement;
import javax.lang.model.type.ArrayType;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.PrimitiveType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.Elements;
import javax.lang.model.util.Types;

/**
 * Writes types as Boot's metadata does: boxed, with binary names and without type
 * annotations.
 */
record TypeNames(Types types, Elements elements) {

	String of(TypeMirror type) {
		if (type.getKind() == TypeKind.ARRAY) {
			return of(((ArrayType) type).getComponentType()) + "[]";
		}
		if (type.getKind().isPrimitive()) {
			return this.types.boxedClass((PrimitiveType) type).toString();
		}
		if (type.getKind() != TypeKind.DECLARED) {
			return (type.getKind() == TypeKind.WILDCARD) ? type.toString() : Object.class.getName();
		}
		List<String> arguments = ((DeclaredType) type).getTypeArguments().stream().map(this::of).toList();
		return this.elements.getBinaryName((TypeElement) this.types.asElement(type))
				+ (arguments.isEmpty() ? "" : "<" + String.join(",", arguments) + ">");
	}

}
