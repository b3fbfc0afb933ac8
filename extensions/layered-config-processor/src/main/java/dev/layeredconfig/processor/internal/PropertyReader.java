package dev.layeredconfig.processor.internal;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.RecordComponentElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.ExecutableType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.ElementFilter;
import javax.lang.model.util.Types;

/**
 * Finds the properties that Boot's binder would set. Lombok needs no special case,
 * because its methods and constructors exist by the last round, whatever the processors'
 * order.
 */
final class PropertyReader {

	private final Types types;

	PropertyReader(Types types) {
		this.types = types;
	}

	/** Reads a type that is itself annotated with {@code @ConfigurationProperties}. */
	List<Property> ofRoot(TypeElement type) {
		if (type.getKind() == ElementKind.RECORD) {
			return type.getRecordComponents().stream().map((component) -> ofComponent(type, component)).toList();
		}
		return BindConstructor.of(type)
			.map((constructor) -> constructor.getParameters()
				.stream()
				.map((parameter) -> ofParameter(type, parameter))
				.toList())
			.orElseGet(() -> ofJavaBean(type));
	}

	/** Reads a nested type. Boot uses its setters too, if its holder has an instance. */
	List<Property> ofNested(TypeElement type) {
		Map<String, Property> byName = new LinkedHashMap<>();
		ofRoot(type).forEach((property) -> byName.put(property.javaName(), property));
		if (type.getKind() == ElementKind.CLASS) {
			ofJavaBean(type).stream()
				.filter((property) -> !property.readOnly())
				.forEach((property) -> byName.putIfAbsent(property.javaName(), property));
		}
		return List.copyOf(byName.values());
	}

	/**
	 * Reads the type of an object that exists already, as a bean method's result does.
	 */
	List<Property> ofJavaBean(TypeElement type) {
		return methods(type).flatMap((method) -> propertyName(method).stream())
			.distinct()
			.map((name) -> ofAccessors(type, name))
			.toList();
	}

	private Property ofComponent(TypeElement record, RecordComponentElement component) {
		String name = component.getSimpleName().toString();
		int index = record.getRecordComponents().indexOf(component);
		List<Element> declarations = new ArrayList<>(field(record, name).stream().toList());
		List<Element> annotated = new ArrayList<>(List.of(component));
		ElementFilter.constructorsIn(record.getEnclosedElements())
			.stream()
			.filter((constructor) -> isCanonical(constructor.getParameters(), record.getRecordComponents()))
			.forEach((constructor) -> annotated.add(constructor.getParameters().get(index)));
		Stream.ofNullable(component.getAccessor()).forEach(annotated::add);
		Annotations annotations = new Annotations(annotated);
		return new Property(record, name, keyName(name, annotations), component.asType(), declarations, annotations,
				false);
	}

	private boolean isCanonical(List<? extends Element> parameters, List<? extends Element> components) {
		return parameters.size() == components.size() && IntStream.range(0, parameters.size())
			.allMatch((i) -> isSame(parameters.get(i).asType(), components.get(i).asType()));
	}

	private Property ofParameter(TypeElement type, VariableElement parameter) {
		String name = parameter.getSimpleName().toString();
		List<Element> declarations = present(field(type, name), Optional.of(parameter), getter(type, name),
				setter(type, name));
		return new Property(type, name, keyName(name, new Annotations(List.of(parameter))), parameter.asType(),
				declarations, new Annotations(declarations), false);
	}

	private Property ofAccessors(TypeElement type, String name) {
		// Lombok and Kotlin give the field isOpen a setter setOpen.
		Optional<VariableElement> field = field(type, name)
			.or(() -> field(type, "is" + Character.toUpperCase(name.charAt(0)) + name.substring(1)));
		Optional<ExecutableElement> getter = getter(type, name);
		Optional<ExecutableElement> setter = setter(type, name);
		ExecutableType signature = (ExecutableType) this.types.asMemberOf((DeclaredType) type.asType(),
				setter.or(() -> getter).orElseThrow());
		List<Element> declarations = present(field, getter, setter);
		return new Property((TypeElement) Objects.requireNonNull(declarations.get(0).getEnclosingElement()), name,
				keyName(name, new Annotations(field.stream().toList())),
				setter.isPresent() ? signature.getParameterTypes().get(0) : signature.getReturnType(), declarations,
				new Annotations(declarations), setter.isEmpty());
	}

	@SafeVarargs
	private static List<Element> present(Optional<? extends Element>... elements) {
		return Stream.of(elements).<Element>flatMap(Optional::stream).toList();
	}

	private static String keyName(String javaName, Annotations annotations) {
		return Property.dashed(annotations.value(Annotations.NAME, "value").orElse(javaName));
	}

	private Optional<VariableElement> field(TypeElement type, String name) {
		return hierarchy(type).flatMap((each) -> ElementFilter.fieldsIn(each.getEnclosedElements()).stream())
			.filter((field) -> field.getSimpleName().contentEquals(name)
					&& !field.getModifiers().contains(Modifier.STATIC))
			.findFirst();
	}

	private Optional<ExecutableElement> getter(TypeElement type, String name) {
		return accessors(type, name, 0).findFirst();
	}

	/** Of overloaded setters Boot takes the one that fits the getter. */
	private Optional<ExecutableElement> setter(TypeElement type, String name) {
		return getter(type, name)
			.flatMap((getter) -> accessors(type, name, 1)
				.filter((setter) -> isSame(setter.getParameters().get(0).asType(), getter.getReturnType()))
				.findFirst())
			.or(() -> accessors(type, name, 1).findFirst());
	}

	private boolean isSame(TypeMirror one, TypeMirror other) {
		return this.types.isSameType(this.types.erasure(one), this.types.erasure(other));
	}

	private Stream<ExecutableElement> accessors(TypeElement type, String name, int parameters) {
		return methods(type).filter((method) -> method.getParameters().size() == parameters
				&& propertyName(method).filter(name::equals).isPresent());
	}

	private Stream<ExecutableElement> methods(TypeElement type) {
		return hierarchy(type).flatMap((each) -> ElementFilter.methodsIn(each.getEnclosedElements()).stream())
			.filter((method) -> Stream.of(Modifier.PRIVATE, Modifier.PROTECTED, Modifier.STATIC, Modifier.ABSTRACT)
				.noneMatch(method.getModifiers()::contains));
	}

	private Stream<TypeElement> hierarchy(TypeElement type) {
		TypeMirror parent = type.getSuperclass();
		boolean last = parent.getKind() != TypeKind.DECLARED || parent.toString().equals(Object.class.getName());
		return Stream.concat(Stream.of(type),
				last ? Stream.empty() : hierarchy((TypeElement) this.types.asElement(parent)));
	}

	private static Optional<String> propertyName(ExecutableElement method) {
		String name = method.getSimpleName().toString();
		List<String> prefixes = switch (method.getParameters().size()) {
			case 0 -> List.of("get", "is");
			case 1 -> List.of("set");
			default -> List.of();
		};
		return prefixes.stream()
			.filter((prefix) -> name.startsWith(prefix) && name.length() > prefix.length() && !name.contains("$"))
			.map((prefix) -> decapitalize(name.substring(prefix.length())))
			.findFirst();
	}

	// The JavaBeans rule: getUrl names "url", and getURL names "URL".
	private static String decapitalize(String name) {
		boolean acronym = name.length() > 1 && Character.isUpperCase(name.charAt(0))
				&& Character.isUpperCase(name.charAt(1));
		return acronym ? name : Character.toLowerCase(name.charAt(0)) + name.substring(1);
	}

}
