package dev.layeredconfig.internal.schema;

import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Member;
import java.lang.reflect.Parameter;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

import dev.layeredconfig.annotation.Fixed;
import dev.layeredconfig.annotation.OnlyFrom;
import dev.layeredconfig.annotation.Strict;
import dev.layeredconfig.internal.schema.Shape.Field;

/** Finds our annotations in places where Boot binds nothing, so they would do nothing. */
final class MisplacedAnnotations {

	private MisplacedAnnotations() {
	}

	/** Returns one sentence for each, with the fix. */
	static List<String> in(Shape root, List<Shape.Fields> objects, List<Annotation> onBeanMethod) {
		Class<?> type = root.type().toClass();
		List<String> sentences = new ArrayList<>();
		onBeanMethod.stream()
			.filter((each) -> !(each instanceof Strict || each instanceof Fixed || each instanceof OnlyFrom))
			.forEach((each) -> sentences.add("@" + each.annotationType().getSimpleName()
					+ " on a @Bean method does nothing; move it to a property of " + type.getName()));
		if (!(root instanceof Shape.Fields)) {
			sentences.add(type.getName() + " has no properties of its own that our annotations could apply to; "
					+ "declare a class with fields, or remove the annotations");
		}
		for (Shape.Fields object : objects) {
			Class<?> owner = object.type().toClass();
			if (owner.isRecord() && object.constructor() == null && owner.getRecordComponents().length > 0) {
				sentences.add("Boot cannot tell which constructor of " + owner.getName()
						+ " to call; put @ConstructorBinding on one");
				continue;
			}

			for (AnnotatedElement part : OurAnnotations.annotatedParts(owner)) {
				Arrays.stream(part.getDeclaredAnnotations())
					.filter((each) -> OurAnnotations.isOurs(each) && !isHonoured(each, part, object))
					.forEach((each) -> sentences.add(describe(each, part, object)));
			}
		}
		return sentences.stream().distinct().toList();
	}

	/**
	 * A compiler may copy a parameter's annotation to other constructors, as Kotlin's
	 * does.
	 */
	private static boolean isHonoured(Annotation annotation, AnnotatedElement part, Shape.Fields object) {
		return part instanceof Class || (!(annotation instanceof Strict) && object.fields()
			.stream()
			.map(Field::declaration)
			.anyMatch((declared) -> declared.elements().contains(part)
					|| (part instanceof RecordComponent component && component.getName().equals(declared.name()))
					|| (part instanceof Parameter && declared.annotations().contains(annotation))));
	}

	private static String describe(Annotation annotation, AnnotatedElement part, Shape.Fields object) {
		String name = (part instanceof Member member) ? member.getName()
				: (part instanceof Parameter parameter) ? parameter.getName() : ((RecordComponent) part).getName();
		String place = "@" + annotation.annotationType().getSimpleName() + " on " + object.type().toClass().getName()
				+ "." + name;
		if (annotation instanceof Strict) {
			return place + " does nothing; move it to the class";
		}
		return place + " does nothing, because Boot binds no such property; "
				+ ((object.constructor() != null) ? "move it to a parameter of the constructor" : "add a setter")
				+ ", or remove it";
	}

}
