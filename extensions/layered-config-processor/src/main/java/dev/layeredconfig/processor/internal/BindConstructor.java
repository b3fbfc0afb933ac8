package dev.layeredconfig.processor.internal;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;

import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.NestingKind;
import javax.lang.model.element.TypeElement;
import javax.lang.model.util.ElementFilter;

/**
 * Chooses the constructor that Boot binds a class through, by the rules of its
 * {@code BindConstructorProvider}.
 */
final class BindConstructor {

	private BindConstructor() {
	}

	/** Gives the constructor, or nothing for a JavaBean. */
	static Optional<ExecutableElement> of(TypeElement type) {
		List<ExecutableElement> all = ElementFilter.constructorsIn(type.getEnclosedElements());
		boolean member = type.getNestingKind() == NestingKind.MEMBER;
		if ((member && !type.getModifiers().contains(Modifier.STATIC))
				|| new Annotations(all).has(Annotations.AUTOWIRED)) {
			return Optional.empty();
		}
		List<ExecutableElement> candidates = (all.size() == 1 && !member) ? all
				: all.stream().filter((each) -> !each.getModifiers().contains(Modifier.PRIVATE)).toList();
		return all.stream()
			.filter((each) -> new Annotations(List.of(each)).has(Annotations.CONSTRUCTOR_BINDING))
			.findFirst()
			.or(() -> (candidates.size() == 1) ? Optional.of(candidates.get(0)) : kotlinPrimary(type, candidates))
			.filter((chosen) -> !chosen.getParameters().isEmpty());
	}

	// kapt's stubs do not mark the primary constructor, but its parameters are fields.
	private static Optional<ExecutableElement> kotlinPrimary(TypeElement type, List<ExecutableElement> candidates) {
		if (!new Annotations(List.of(type)).has(Annotations.KOTLIN_METADATA)) {
			return Optional.empty();
		}
		List<String> fields = names(ElementFilter.fieldsIn(type.getEnclosedElements()));
		return candidates.stream()
			.filter((each) -> fields.containsAll(names(each.getParameters())))
			.max(Comparator.comparing((each) -> each.getParameters().size()));
	}

	private static List<String> names(List<? extends Element> elements) {
		return elements.stream().map((element) -> element.getSimpleName().toString()).toList();
	}

}
