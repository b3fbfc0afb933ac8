package dev.layeredconfig.processor.internal;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

import javax.annotation.processing.ProcessingEnvironment;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.util.ElementFilter;
import javax.lang.model.util.Types;

/**
 * Walks from each {@code @ConfigurationProperties} type and bean method to every key and
 * property below it.
 */
final class Keys {

	/**
	 * Classes that refer to one another have more paths than can be listed. After this
	 * many keys under one prefix, each type is entered only once.
	 */
	private static final int MOST_KEYS = 2000;

	/** A setter of one of these takes a collaborator, not configuration. */
	private static final Set<String> INFRASTRUCTURE = Set.of("java.io.PrintWriter", "java.io.Writer",
			"java.lang.ClassLoader", "java.util.concurrent.ThreadFactory", "javax.sql.DataSource",
			"javax.sql.XADataSource", "org.springframework.beans.factory.BeanFactory",
			"org.springframework.context.ApplicationContext", "org.springframework.core.env.Environment",
			"org.springframework.core.io.ResourceLoader");

	private final Types types;

	private final TypeNames typeNames;

	private final ProjectTypes project;

	private final Descriptions descriptions;

	private final PropertyReader reader;

	private final List<Key> keys = new ArrayList<>();

	private final Map<TypeElement, List<Property>> nestedTypes = new HashMap<>();

	private final Map<String, Property> properties = new LinkedHashMap<>();

	private final Map<Property, List<Property>> toCheck = new LinkedHashMap<>();

	private final Set<TypeElement> ancestors = new HashSet<>();

	private final Set<String> checkedPrefixes = new HashSet<>();

	private int firstKeyOfRoot;

	Keys(ProcessingEnvironment environment, ProjectTypes project, Descriptions descriptions) {
		this.types = environment.getTypeUtils();
		this.typeNames = new TypeNames(this.types, environment.getElementUtils());
		this.project = project;
		this.descriptions = descriptions;
		this.reader = new PropertyReader(this.types);
	}

	List<Key> all() {
		return this.keys;
	}

	Collection<Property> properties() {
		return this.properties.values();
	}

	/**
	 * Gives the properties whose mistakes are reported, each with all those of its type.
	 * A class asks for that with one of our annotations. A record needs none, if it is a
	 * root or the type that holds it is checked.
	 */
	Map<Property, List<Property>> toCheck() {
		return this.toCheck;
	}

	void addRootsOf(TypeElement type) {
		if (isRecord(type) || isProjectClass(type)) {
			prefixOf(type).ifPresent((prefix) -> addRoot(prefix, type, this.reader.ofRoot(type),
					isRecord(type) || Annotations.hasOurs(type)));
		}
		for (ExecutableElement method : ElementFilter.methodsIn(type.getEnclosedElements())) {
			prefixOf(method).ifPresent((prefix) -> addBeanMethod(prefix, method));
		}
	}

	private static Optional<String> prefixOf(Element element) {
		Annotations annotations = new Annotations(List.of(element));
		return !annotations.has(Annotations.CONFIGURATION_PROPERTIES) ? Optional.empty()
				: annotations.value(Annotations.CONFIGURATION_PROPERTIES, "prefix")
					.or(() -> annotations.value(Annotations.CONFIGURATION_PROPERTIES, "value"))
					.or(() -> Optional.of(""));
	}

	private void addBeanMethod(String prefix, ExecutableElement method) {
		Shape shape = Shape.of(method.getReturnType(), this.types);
		TypeElement type = shape.type();
		if (type != null && isProjectClass(type)) {
			addRoot(prefix + shape.path(), type,
					shape.path().isEmpty() ? this.reader.ofJavaBean(type) : this.reader.ofNested(type),
					Annotations.hasOurs(method) || Annotations.hasOurs(type));
		}
	}

	private void addRoot(String prefix, TypeElement type, List<Property> members, boolean checked) {
		// The keys that a class inherits from a library are not listed.
		if (checked && members.stream().allMatch(this::isListed)) {
			this.checkedPrefixes.add(prefix);
		}
		this.firstKeyOfRoot = this.keys.size();
		addType(prefix.isEmpty() ? "" : prefix + ".", type, members, checked);
	}

	/**
	 * Tells whether a key lies under a checked type's prefix, and yet no property has it.
	 */
	boolean lacks(String name) {
		String wanted = uniform(name);
		return this.checkedPrefixes.stream().anyMatch((prefix) -> wanted.startsWith(uniform(prefix) + "."))
				&& this.keys.stream().noneMatch((key) -> covers(key, wanted));
	}

	private static boolean covers(Key key, String wanted) {
		String name = uniform(key.name());
		if (name.equals(wanted) || name.startsWith(wanted + ".")) {
			return true;
		}
		// Any key inside a map, a list or a nested class may be right.
		return wanted.startsWith(name + ".") || wanted.startsWith(name + "[");
	}

	private static String uniform(String name) {
		return name.replaceAll("[-_]", "").toLowerCase(Locale.ROOT);
	}

	private void addType(String prefix, TypeElement type, List<Property> members, boolean checked) {
		this.ancestors.add(type);
		for (Property member : members) {
			if (isListed(member) && isBindable(member)) {
				TypeElement owner = member.owner();
				boolean memberChecked = owner.equals(type) ? checked : Annotations.hasOurs(owner);
				Property first = this.properties.computeIfAbsent(owner + "." + member.javaName(), (id) -> member);
				if (memberChecked && this.project.hasSource(owner)) {
					this.toCheck.merge(first, members, Keys::union);
				}
				addProperty(prefix, member, memberChecked);
			}
		}
		this.ancestors.remove(type);
	}

	// A property of a superclass may name a sibling that only one subclass has.
	private static List<Property> union(List<Property> some, List<Property> more) {
		return Stream.concat(some.stream(), more.stream()).distinct().toList();
	}

	private void addNested(String prefix, TypeElement type, boolean holderChecked) {
		boolean exhausted = this.keys.size() - this.firstKeyOfRoot > MOST_KEYS && this.nestedTypes.containsKey(type)
				&& !this.ancestors.stream().allMatch(Keys::isRecord);
		if (!exhausted && !this.ancestors.contains(type)) {
			addType(prefix, type, this.nestedTypes.computeIfAbsent(type, this.reader::ofNested),
					isRecord(type) ? holderChecked : Annotations.hasOurs(type));
		}
	}

	private boolean isListed(Property property) {
		return isRecord(property.owner()) || this.project.contains(property.owner());
	}

	/** Without a setter, Boot can only fill the object that the getter returns. */
	private boolean isBindable(Property property) {
		if (isRecord(property.owner())) {
			return true;
		}
		Shape shape = Shape.of(property.type(), this.types);
		TypeElement type = shape.type();
		if (property.readOnly() && shape.path().isEmpty()) {
			return type != null && isProjectClass(type);
		}
		return type == null || !INFRASTRUCTURE.contains(type.getQualifiedName().toString());
	}

	private boolean isProjectClass(TypeElement type) {
		return type.getKind() == ElementKind.CLASS && this.project.contains(type);
	}

	private static boolean isRecord(TypeElement type) {
		return type.getKind() == ElementKind.RECORD;
	}

	private void addProperty(String prefix, Property property, boolean checked) {
		int first = this.keys.size();
		String name = prefix + property.keyName();
		Shape shape = Shape.of(property.type(), this.types);
		List<TypeElement> records = property.hasOwnParser() ? List.of() : shape.records();
		Optional<TypeElement> nestedClass = Optional.ofNullable(shape.type())
			.filter((type) -> !property.hasOwnParser() && isProjectClass(type));
		String description = this.descriptions.of(property);
		// A class has a key of its own too, since a converter may make it from one text.
		if (records.isEmpty() || !shape.path().isEmpty()) {
			String hint = shape.path().startsWith(Shape.MAP_VALUE) ? name + ".values" : name;
			this.keys.add(new Key(name, this.typeNames.of(property.type()), description, property.defaults(), hint,
					property.allowed(), null,
					nestedClass.isPresent() && shape.path().isEmpty() && property.allowed().isEmpty()));
		}
		String inner = name + shape.path() + ".";
		if (shape.isChoice() && !records.isEmpty()) {
			List<String> choices = records.stream()
				.map((record) -> Property.dashed(record.getSimpleName().toString()))
				.toList();
			this.keys.add(new Key(inner + "type", String.class.getName(), description, List.of(), inner + "type",
					choices, null, false));
		}
		Stream.concat(records.stream(), nestedClass.stream()).forEach((type) -> addNested(inner, type, checked));
		property.annotations().value(Annotations.RENAMED_FROM, "value").ifPresent((old) -> {
			String oldName = old.contains(".") ? old : prefix + Property.dashed(old);
			for (Key key : List.copyOf(this.keys.subList(first, this.keys.size()))) {
				if (key.replacement() == null) {
					this.keys.add(key.formerly(oldName + key.name().substring(name.length())));
				}
			}
		});
	}

}
