package dev.layeredconfig.internal.schema;

import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Member;
import java.lang.reflect.Parameter;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

import dev.layeredconfig.annotation.Strict;

/** Finds our annotations in places where Boot binds nothing, so they would do nothing. */
final class MisplacedAnnotations {

	private MisplacedAnnotations() {
	}

	/** Returns one sentence for each, with the fix. */
	static List<String> in(Class<?> type, Shape root, List<Shape.Fields> objects) {
		List<String> sentences = new ArrayList<>();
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
			// A compiler may copy an annotation, as Kotlin's does to other constructors.
			Set<Annotation> honoured = object.fields()
				.stream()
				.flatMap((field) -> field.declaration().annotations().stream())
				.filter((annotation) -> !(annotation instanceof Strict))
				.collect(Collectors.toSet());
			for (AnnotatedElement part : OurAnnotations.annotatedParts(owner)) {
				Arrays.stream(part.getDeclaredAnnotations())
					.filter((each) -> OurAnnotations.isOurs(each) && !(part instanceof Class)
							&& !honoured.contains(each))
					.forEach((each) -> sentences.add(describe(each, part, object)));
			}
		}
		return sentences.stream().distinct().toList();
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
