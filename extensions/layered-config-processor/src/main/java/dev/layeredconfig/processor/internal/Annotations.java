package dev.layeredconfig.processor.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

import javax.lang.model.element.AnnotationMirror;
import javax.lang.model.element.AnnotationValue;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.TypeElement;

/**
 * Reads annotations by name.
 */
final class Annotations {

	static final String CONFIGURATION_PROPERTIES = "org.springframework.boot.context.properties.ConfigurationProperties";

	static final String DEFAULT_VALUE = "org.springframework.boot.context.properties.bind.DefaultValue";

	static final String NAME = "org.springframework.boot.context.properties.bind.Name";

	static final String CONSTRUCTOR_BINDING = "org.springframework.boot.context.properties.bind.ConstructorBinding";

	static final String AUTOWIRED = "org.springframework.beans.factory.annotation.Autowired";

	static final String KOTLIN_METADATA = "kotlin.Metadata";

	static final String DEFAULT_FROM = "dev.layeredconfig.annotation.DefaultFrom";

	static final String ONE_OF = "dev.layeredconfig.annotation.OneOf";

	static final String PARSE_WITH = "dev.layeredconfig.annotation.ParseWith";

	static final String RENAMED_FROM = "dev.layeredconfig.annotation.RenamedFrom";

	static final String REQUIRED_IF = "dev.layeredconfig.annotation.RequiredIf";

	private static final String OUR_PACKAGE = "dev.layeredconfig.annotation.";

	private final List<AnnotationMirror> mirrors = new ArrayList<>();

	Annotations(List<? extends Element> elements) {
		elements.forEach((element) -> this.mirrors.addAll(element.getAnnotationMirrors()));
	}

	/** Tells whether an element, a member or a parameter has one of our annotations. */
	static boolean hasOurs(Element element) {
		List<? extends Element> parts = (element instanceof ExecutableElement executable) ? executable.getParameters()
				: element.getEnclosedElements();
		return element.getAnnotationMirrors()
			.stream()
			.anyMatch((mirror) -> mirror.getAnnotationType().toString().startsWith(OUR_PACKAGE))
				|| parts.stream().anyMatch((part) -> !(part instanceof TypeElement) && hasOurs(part));
	}

	boolean has(String annotation) {
		return named(annotation).findAny().isPresent();
	}

	Optional<String> value(String annotation, String attribute) {
		return values(annotation, attribute).stream().findFirst();
	}

	List<String> values(String annotation, String attribute) {
		return named(annotation).limit(1)
			.flatMap((mirror) -> mirror.getElementValues().entrySet().stream())
			.filter((entry) -> entry.getKey().getSimpleName().contentEquals(attribute))
			.flatMap((entry) -> texts(entry.getValue()))
			.toList();
	}

	private Stream<AnnotationMirror> named(String annotation) {
		return this.mirrors.stream().filter((mirror) -> mirror.getAnnotationType().toString().equals(annotation));
	}

	private static Stream<String> texts(AnnotationValue value) {
		return (value.getValue() instanceof List<?> list)
				? list.stream().flatMap((element) -> texts((AnnotationValue) element))
				: Stream.of(value.getValue().toString());
	}

}
