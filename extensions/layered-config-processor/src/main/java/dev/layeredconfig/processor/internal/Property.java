package dev.layeredconfig.processor.internal;

import java.util.List;
import java.util.Locale;

import javax.lang.model.element.Element;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.TypeMirror;

/**
 * A record component, a parameter of a binding constructor, or a JavaBean property.
 *
 * @param owner the class that declares it
 * @param javaName its name in Java
 * @param keyName its key within the class
 * @param type its type
 * @param declarations those of its field, constructor parameter, getter and setter that
 * exist, in that order
 * @param annotations the annotations of all those
 * @param readOnly whether it has only a getter
 */
record Property(TypeElement owner, String javaName, String keyName, TypeMirror type, List<Element> declarations,
		Annotations annotations, boolean readOnly) {

	static String dashed(String name) {
		return name.replace('_', '-').replaceAll("(?<=[^-])(?=\\p{Lu})", "-").toLowerCase(Locale.ROOT);
	}

	List<String> defaults() {
		return this.annotations.values(Annotations.DEFAULT_VALUE, "value");
	}

	List<String> allowed() {
		return this.annotations.values(Annotations.ONE_OF, "value");
	}

	boolean hasOwnParser() {
		return this.annotations.has(Annotations.PARSE_WITH);
	}

	@Override
	public String toString() {
		return this.owner.getSimpleName() + "." + this.javaName;
	}

}
