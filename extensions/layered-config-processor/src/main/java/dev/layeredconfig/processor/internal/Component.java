package dev.layeredconfig.processor.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.IntStream;

import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.RecordComponentElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.util.ElementFilter;
import javax.lang.model.util.Types;

/**
 * A record component, with the annotations that the compiler spread over it and its
 * constructor parameter.
 */
record Component(RecordComponentElement element, Annotations annotations) {

	static List<Component> of(TypeElement record, Types types) {
		List<? extends RecordComponentElement> elements = record.getRecordComponents();
		List<Component> components = new ArrayList<>();
		for (int i = 0; i < elements.size(); i++) {
			List<Element> annotated = new ArrayList<>(List.of(elements.get(i)));
			for (ExecutableElement constructor : ElementFilter.constructorsIn(record.getEnclosedElements())) {
				if (isCanonical(constructor.getParameters(), elements, types)) {
					annotated.add(constructor.getParameters().get(i));
				}
			}
			components.add(new Component(elements.get(i), new Annotations(annotated)));
		}
		return components;
	}

	private static boolean isCanonical(List<? extends Element> parameters, List<? extends Element> components,
			Types types) {
		return parameters.size() == components.size() && IntStream.range(0, parameters.size())
			.allMatch((i) -> types.isSameType(types.erasure(parameters.get(i).asType()),
					types.erasure(components.get(i).asType())));
	}

	static String dashed(String name) {
		return name.replace('_', '-').replaceAll("(?<=[^-])(?=\\p{Lu})", "-").toLowerCase(Locale.ROOT);
	}

	TypeElement owner() {
		return (TypeElement) Objects.requireNonNull(this.element.getEnclosingElement());
	}

	String javaName() {
		return this.element.getSimpleName().toString();
	}

	String keyName() {
		return dashed(this.annotations.value(Annotations.NAME, "value").orElse(javaName()));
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
		return owner().getSimpleName() + "." + javaName();
	}

}
