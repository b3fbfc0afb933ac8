package dev.layeredconfig.internal.bind;

import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

import dev.layeredconfig.internal.schema.Shape;
import dev.layeredconfig.internal.schema.Shape.Field;
import dev.layeredconfig.internal.stack.Resolved;
import dev.layeredconfig.internal.stack.Source;
import dev.layeredconfig.internal.stack.SourceInfo.Role;
import dev.layeredconfig.spi.Entry;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.properties.bind.Bindable;

/**
 * Deals with the fields that nothing sets, in a type with our annotations: it applies
 * their defaults, or reports them as missing. Boot would apply defaults out of sight of
 * any handler, so they would escape our checks.
 */
record UnsetFields(BindTask task, NodeBinder binder) {
	void afterBinding(BindNode node, Bindable<?> target, @Nullable Object result) {
		if (node.tentative && node.parent != null && !node.parent.tentative) {
			if (node.all().stream().anyMatch((below) -> below.resolved != null)) {
				noteInitial(node, target);
				throw this.binder.create(node);
			}
			node.children.clear();
			supply(node, target);
			throw new SuppliedValue(null);
		}
		if (result == null && this.task.schema().annotated() && !node.tentative && !node.failed) {
			supply(node, target);
		}
	}

	/** Asks a JavaBean's getter what a property holds before it is bound. */
	void noteInitial(BindNode node, Bindable<?> target) {
		try {
			Object value = (node.field != null && target.getValue() != null) ? target.getValue().get() : null;
			if (value != null && !value.equals(Field.zeroOf(target.getType().toClass()))) {
				node.initial = value;
				node.preset = true;
			}
		}
		catch (IllegalStateException ex) {
			// The getter fails for as long as the property is unset.
			node.initial = null;
		}
	}

	/**
	 * Reads the defaults that an object has taken, such as Kotlin's default arguments.
	 */
	void noteInitialsIn(BindNode node, @Nullable Object object) {
		if (object == null || !this.task.schema().annotated()) {
			return;
		}
		for (BindNode child : node.children) {
			if (child.field != null && child.preset && child.value() == null) {
				child.initial = child.field.declaration().valueIn(object);
				child.preset = child.initial != null || child.field.declaration().isFieldless();
			}
		}
	}

	/**
	 * Throws the value of an object that is set to the empty text, which is how a file
	 * gives a section with nothing in it. A field is then unset, but an element exists.
	 */
	void bindIfEmptySection(BindNode node, Bindable<?> target) {
		boolean element = node.parent != null && node.parent.shape.isAggregate();
		leaveOutIfPlaceholderIsEmpty(node);
		if (node.shape instanceof Shape.Variants variants && element && node.steps.add(BindNode.Step.VARIANT)) {
			throw new SealedVariants(this.task, this.binder).bind(node, variants);
		}
		if (!(node.shape instanceof Shape.Fields)) {
			return;
		}
		if (node.hasKeysBelow()) {
			noteInitial(node, target);
			throw this.binder.create(node);
		}
		if (element && !this.task.customizations().canConvert(node.shape.type().toClass())) {
			Resolved empty = node.resolved;
			SuppliedValue made = this.binder.create(node);
			// No other value may show that the element is there.
			node.resolved = empty;
			throw made;
		}
		supply(node, target);
		throw new SuppliedValue(null);
	}

	/**
	 * A placeholder that gives nothing, such as {@code ${EXTRA:}}, is no empty object.
	 */
	private void leaveOutIfPlaceholderIsEmpty(BindNode node) {
		Resolved empty = node.resolved;
		if (empty != null && !empty.asked().isEmpty() && node.owningMap() != null && !node.hasKeysBelow()
				&& (node.shape instanceof Shape.Fields || node.shape instanceof Shape.Variants)) {
			// As a value that was read, @Fixed would hold it as an empty object.
			node.resolved = null;
			this.task.sources().otherReads().add(empty);
			if (node.strict) {
				new StrictValues(this.task).warnOfEmptyEntry(node, empty.value());
			}
			throw new SuppliedValue(null);
		}
	}

	/** Throws the value of an unset field, if it has one. */
	void supply(BindNode node, Bindable<?> target) {
		Field field = node.field;
		if (field == null || node.steps.contains(BindNode.Step.CREATE)) {
			return;
		}
		node.tentative = false;
		noteInitial(node, target);
		List<String> defaults = Objects.requireNonNullElse(field.defaults(), List.of());
		if (node.steps.add(BindNode.Step.DEFAULT)) {
			new AlternativeKeys(this.task, this.binder).bindFromDefaultKey(node, field, target);
			if (!defaults.isEmpty()) {
				List<Entry> entries = (node.shape instanceof Shape.ListOf) ? CompositeValues.elements(defaults)
						: List.of(Entry.of("", String.join(",", defaults)));
				throw this.binder.bindFrom(node, node.key, target,
						this.task.sources().add(Source.DEFAULT, Role.DEFAULTS, node.key, entries).adapters());
			}
		}
		boolean strict = node.parent != null && node.parent.strict;
		boolean demanded = strict && !field.mayBeAbsent() && defaults.isEmpty() && !node.preset;
		boolean wanted = demanded || (field.defaults() != null && defaults.isEmpty() && !field.isOptionalType());
		// A JavaBean's nested object exists already, and has rules of its own.
		if (node.shape instanceof Shape.Fields record && !nestsItself(node)
				&& (wanted || (node.initial != null && record.constructor() == null)
						|| AlternativeKeys.isAnyAliasSet(node.stack, node.key, record, new HashSet<>()))) {
			throw this.binder.create(node);
		}
		if (wanted && node.shape.isAggregate()) {
			throw new SuppliedValue(CompositeValues.empty(node.shape));
		}
		if (demanded && field.defaults() == null) {
			this.task.problems()
				.missing(node, "required, but not set" + ((node.shape instanceof Shape.Variants variants)
						? "; start with its type, one of " + String.join(", ", variants.byName().keySet()) : ""));
			node.failed = true;
		}
	}

	private static boolean nestsItself(BindNode node) {
		return Stream.iterate(node.parent, Objects::nonNull, (above) -> above.parent)
			.anyMatch((above) -> above.shape == node.shape);
	}
}
