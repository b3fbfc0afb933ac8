package dev.layeredconfig.internal.check;

import java.lang.annotation.Annotation;
import java.util.List;
import java.util.Map;
import java.util.Optional;

import dev.layeredconfig.internal.bind.BindNode;
import dev.layeredconfig.internal.bind.BindTask;
import dev.layeredconfig.internal.bind.ValueBinder;
import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.schema.ClassFile;
import dev.layeredconfig.internal.schema.ClassProperty;
import dev.layeredconfig.internal.schema.Declaration;
import dev.layeredconfig.internal.schema.Schema;
import dev.layeredconfig.internal.stack.Source;
import dev.layeredconfig.internal.stack.SourceInfo.Role;
import dev.layeredconfig.internal.stack.Stack;
import dev.layeredconfig.internal.stack.Value;

import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.core.ResolvableType;
import org.springframework.util.unit.DataSize;

/** Converts and validates a JavaBean's values one by one, and calls none of its code. */
final class ValueTrial {

	private final BindTask task;

	private final Schema schema;

	private final Validation validation;

	private final ValueBinder binder;

	ValueTrial(BindTask task, Validation validation) {
		this.task = task;
		this.schema = task.schema();
		this.validation = validation;
		this.binder = new ValueBinder(task);
	}

	void run() {
		BindNode root = this.binder.root();
		ResolvableType type = this.schema.root().type();
		if (ClassProperty.elementOf(type) != null) {
			tryValue(root, Bindable.of(type), false);
		}
		else {
			tryProperties(root, type, root.outcome().validated(),
					this.schema.creation() != Schema.Creation.BEAN_METHOD);
		}
	}

	/**
	 * Tries an object's properties.
	 * @param untouched whether it will be as its constructor leaves it when Boot binds it
	 */
	private void tryProperties(BindNode object, ResolvableType owner, boolean validated, boolean untouched) {
		Class<?> type = owner.toClass();
		List<ClassProperty> properties = boundProperties(owner, object == this.binder.root());
		for (ClassProperty property : properties) {
			boolean preset = !untouched || !property.settable()
					|| !ClassFile.isSetOnlyFromOutside(type, property.name(), object.owners());
			BindNode node = this.binder.child(object, object.outcome().key().append(property.key()), property.type(),
					preset);
			boolean cascades = validated
					&& (node.outcome().strict() || property.annotations().stream().anyMatch(Declaration::isValid));
			if (untouched && (cascades || this.schema.annotated()) && isMadeByItsHolder(node, type, property)) {
				tryProperties(node, property.type(), cascades, true);
				continue;
			}
			boolean whole = tryValue(node,
					Bindable.of(property.type()).withAnnotations(property.annotations().toArray(Annotation[]::new)),
					cascades);
			if (validated && whole && !node.outcome().failed() && (node.outcome().result() != null || !preset)
					&& isValidatedAsBound(type, property, node)) {
				this.validation.checkProperty(type, property, node, this.task.problems());
			}
		}
		this.binder.finish(object);
		if (!this.schema.properties().ignoreUnknownFields() && !this.schema.annotated()
				&& this.schema.creation() != Schema.Creation.BEAN_METHOD) {
			reportUnbound(object.outcome().key(), properties);
		}
	}

	/** Such an object has its rules even if no key sets it. */
	private boolean isMadeByItsHolder(BindNode node, Class<?> holder, ClassProperty property) {
		return ClassProperty.elementOf(property.type()) == null && holdsObjects(property.type())
				&& this.task.inputs().stack().find(node.outcome().key()) == null
				&& ClassFile.isInstantiatedPlainly(holder, property);
	}

	/** Boot adds to a map, so the entries that it has already would count too. */
	private static boolean isValidatedAsBound(Class<?> owner, ClassProperty property, BindNode node) {
		return ClassFile.keepsAsBound(owner, property) && !(node.outcome().result() instanceof Map
				&& !property.parameter() && !ClassFile.isSetOnlyFromOutside(owner, property.name(), List.of()));
	}

	/** Spring makes the outermost object, so Boot never calls its constructor. */
	private static List<ClassProperty> boundProperties(ResolvableType owner, boolean outermost) {
		List<ClassProperty> all = ClassProperty.allOf(owner);
		boolean constructed = !outermost && all.stream().anyMatch(ClassProperty::parameter);
		return all.stream()
			.filter((each) -> each.parameter() ? constructed
					: !constructed
							|| all.stream().noneMatch((other) -> other.parameter() && other.key().equals(each.key())))
			.toList();
	}

	/** Returns false if the value is made of objects, which are tried in turn. */
	private boolean tryValue(BindNode node, Bindable<?> target, boolean validated) {
		Key key = node.outcome().key();
		Stack stack = this.task.inputs().stack();
		List<Source> holders = stack.sources().stream().filter((source) -> source.holds(key)).toList();
		ResolvableType type = (target.getType().toClass() == Optional.class) ? ResolvableType.forClass(Object.class)
				: target.getType();
		ResolvableType element = ClassProperty.elementOf(type);
		// A list comes whole from its highest source.
		boolean list = element != null && !Map.class.isAssignableFrom(type.toClass());
		List<Source> read = holders.subList(0, list ? Math.min(1, holders.size()) : holders.size());
		if (!holdsObjects(type)
				|| read.stream().allMatch((source) -> source.find(key) != null && source.keysBelow(key).isEmpty())) {
			// An annotation may take an unset value from another key, or demand it.
			if (!holders.isEmpty() || (this.schema.annotated() && !holdsObjects(type))) {
				this.binder.bind(node, target);
			}
			return true;
		}
		if (element == null) {
			tryProperties(node, type, validated, false);
			return false;
		}
		List<Key> elements = read.stream()
			.flatMap((source) -> source.keysBelow(key).stream())
			.map((below) -> below.slice(0, key.size() + 1))
			.distinct()
			.toList();
		elements
			.forEach((each) -> tryValue(this.binder.child(node, each, element, true), Bindable.of(element), validated));
		if (ClassProperty.elementOf(element) == null
				&& elements.stream().allMatch((each) -> stack.find(each) == null)) {
			// With plain maps in place of the objects, Boot still finds a gap in a list
			// or a map key of the wrong type.
			ResolvableType section = ResolvableType.forClassWithGenerics(Map.class, String.class, Object.class);
			this.binder.probe(key, list ? ResolvableType.forClassWithGenerics(List.class, section)
					: ResolvableType.forClassWithGenerics(Map.class, type.asMap().getGeneric(0), section));
		}
		return false;
	}

	private static boolean holdsObjects(ResolvableType type) {
		ResolvableType inner = ClassProperty.innermost(type);
		return inner.toClass() != DataSize.class && !ClassProperty.allOf(inner).isEmpty();
	}

	/** Finds what {@code ignoreUnknownFields = false} would refuse in one object. */
	private void reportUnbound(Key object, List<ClassProperty> properties) {
		for (Source source : this.task.inputs().stack().sources()) {
			boolean exempt = source.info().variables() || source.role() == Role.SYSTEM_PROPERTIES;
			for (Key key : exempt ? List.<Key>of() : source.keysBelow(object)) {
				Value value = source.find(key);
				if (value != null
						&& properties.stream().noneMatch((each) -> key.isAtOrBelow(object.append(each.key())))) {
					this.task.problems().unbound(key, value.origin());
				}
			}
		}
	}

}
