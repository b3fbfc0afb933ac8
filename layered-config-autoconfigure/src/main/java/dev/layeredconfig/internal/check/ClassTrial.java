package dev.layeredconfig.internal.check;

import java.lang.annotation.Annotation;
import java.util.List;
import java.util.Map;
import java.util.Optional;

import dev.layeredconfig.Problem;
import dev.layeredconfig.internal.bind.BindInputs;
import dev.layeredconfig.internal.bind.BindNode;
import dev.layeredconfig.internal.bind.BindTask;
import dev.layeredconfig.internal.bind.TypeBinder;
import dev.layeredconfig.internal.convert.BinderCustomizations;
import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.schema.ClassProperty;
import dev.layeredconfig.internal.schema.Schema;
import dev.layeredconfig.internal.stack.Source;
import org.jspecify.annotations.Nullable;

import org.springframework.beans.BeanInstantiationException;
import org.springframework.beans.BeanUtils;
import org.springframework.boot.context.properties.bind.BindMethod;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.core.ResolvableType;

/**
 * Finds out whether a JavaBean or constructor-bound class would bind. The latter is
 * simply constructed, as a record is. A JavaBean's setters run on a fresh instance only
 * if that is known to be harmless and like the real bean. Otherwise each value is
 * converted and validated on its own.
 */
record ClassTrial(BinderCustomizations customizations, Validation validation) {
	List<Problem> run(Schema schema, BindInputs inputs) {
		BindTask task = BindTask.of(schema, inputs, this.customizations);
		Bindable<?> whole = switch (schema.creation()) {
			case BOUND_CONSTRUCTOR -> Bindable.of(schema.type()).withBindMethod(BindMethod.VALUE_OBJECT);
			case CLASS -> freshInstance(schema.type());
			case BEAN_METHOD -> null;
		};
		if (whole != null) {
			this.validation.check(TypeBinder.bind(task, schema.annotate(whole), true), task.problems());
		}
		else if (!schema.properties().ignoreInvalidFields()) {
			tryProperties(task, schema.prefix(), schema.root().type(), schema.validated() != null);
		}
		return task.problems().problems();
	}

	private static @Nullable Bindable<?> freshInstance(Class<?> type) {
		try {
			return SelfContainedClasses.contains(type)
					? Bindable.ofInstance(BeanUtils.instantiateClass(type.getDeclaredConstructor()))
						.withBindMethod(BindMethod.JAVA_BEAN)
					: null;
		}
		catch (NoSuchMethodException | BeanInstantiationException ex) {
			return null;
		}
	}

	private void tryProperties(BindTask task, Key key, ResolvableType owner, boolean validated) {
		List<ClassProperty> all = ClassProperty.allOf(owner);
		// A bean method makes the outermost object, so Boot never calls its constructor.
		boolean constructed = !key.equals(task.schema().prefix()) && all.stream().anyMatch(ClassProperty::parameter);
		for (ClassProperty property : all.stream()
			.filter((each) -> each.parameter() ? constructed
					: !constructed
							|| all.stream().noneMatch((other) -> other.parameter() && other.key().equals(each.key())))
			.toList()) {
			boolean cascades = validated && property.annotations()
				.stream()
				.anyMatch((annotation) -> annotation.annotationType().getName().equals("jakarta.validation.Valid"));
			BindNode value = tryValue(task, key.append(property.key()),
					Bindable.of(property.type()).withAnnotations(property.annotations().toArray(Annotation[]::new)),
					cascades);
			if (validated && value != null) {
				this.validation.checkProperty(owner.toClass(), property.name(), value, task.problems());
			}
		}
	}

	/**
	 * Returns the value's node, or null if it is unset or is made of objects, which are
	 * tried in turn.
	 */
	private @Nullable BindNode tryValue(BindTask task, Key key, Bindable<?> target, boolean validated) {
		List<Source> holders = task.inputs().stack().sources().stream().filter((source) -> source.holds(key)).toList();
		ResolvableType type = (target.getType().toClass() == Optional.class) ? ResolvableType.forClass(Object.class)
				: target.getType();
		ResolvableType element = ClassProperty.elementOf(type);
		// A list comes whole from its highest source.
		boolean list = element != null && !Map.class.isAssignableFrom(type.toClass());
		List<Source> read = holders.subList(0, list ? Math.min(1, holders.size()) : holders.size());
		if (!holdsObjects(type)
				|| read.stream().allMatch((source) -> source.find(key) != null && source.keysBelow(key).isEmpty())) {
			return holders.isEmpty() ? null : TypeBinder.bind(task.forValueAt(key, type), target, false);
		}
		if (element == null) {
			tryProperties(task, key, type, validated);
			return null;
		}
		List<Key> elements = read.stream()
			.flatMap((source) -> source.keysBelow(key).stream())
			.map((below) -> below.slice(0, key.size() + 1))
			.distinct()
			.toList();
		elements.forEach((each) -> tryValue(task, each, Bindable.of(element), validated));
		if (ClassProperty.elementOf(element) == null
				&& elements.stream().allMatch((each) -> task.inputs().stack().find(each) == null)) {
			// With plain maps in place of the objects, Boot still finds a gap in a list
			// or a map key of the wrong type.
			ResolvableType section = ResolvableType.forClassWithGenerics(Map.class, String.class, Object.class);
			ResolvableType outline = list ? ResolvableType.forClassWithGenerics(List.class, section)
					: ResolvableType.forClassWithGenerics(Map.class, type.asMap().getGeneric(0), section);
			TypeBinder.bind(task.forValueAt(key, outline), Bindable.of(outline), false);
		}
		return null;
	}

	private static boolean holdsObjects(ResolvableType type) {
		return !ClassProperty.allOf(ClassProperty.innermost(type)).isEmpty();
	}
}
