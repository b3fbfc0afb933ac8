package dev.layeredconfig.internal.bind;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;

import dev.layeredconfig.Problem;
import dev.layeredconfig.Secret;
import dev.layeredconfig.annotation.DefaultFrom;
import dev.layeredconfig.annotation.EnvName;
import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.schema.InitialValues;
import dev.layeredconfig.internal.schema.Shape;
import dev.layeredconfig.internal.schema.Shape.Field;
import dev.layeredconfig.internal.stack.Source;
import dev.layeredconfig.internal.stack.Stack;
import dev.layeredconfig.internal.stack.Value;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;

/**
 * Binds a field from the key or variable that {@code @RenamedFrom}, {@code @EnvName} or
 * {@code @DefaultFrom} names.
 */
record AlternativeKeys(BindTask task, NodeBinder binder) {
	/** Binds from the field's variable or old key, if that outranks its own key. */
	void bindFromAlias(BindNode node, Field field, Bindable<?> target) {
		Key old = field.oldKey(Objects.requireNonNull(node.parent).reading);
		EnvName variable = field.annotation(EnvName.class);
		for (ConfigurationPropertySource adapter : (old != null || variable != null) ? node.sources
				: List.<ConfigurationPropertySource>of()) {
			Source source = this.task.sources().sourceOf(adapter);
			boolean hasOld = old != null && Source.holds(adapter, old);
			Value oldValue = (hasOld && old != null && source != null) ? source.find(old) : null;
			if (hasOld) {
				this.task.problems()
					.warn(old + ((oldValue != null) ? " at " + oldValue.origin() : "") + " has been renamed; write "
							+ node.key + " instead");
			}
			if (Source.holds(adapter, node.reading)) {
				return;
			}
			Value named = (variable != null && source != null) ? source.get(variable.value()) : null;
			if (named != null) {
				throw bindValue(node, target, named);
			}
			if (hasOld && old != null) {
				throw (oldValue != null) ? bindValue(node, target, oldValue)
						: this.binder.bindFrom(node, old, target, node.sources);
			}
		}
	}

	private SuppliedValue bindValue(BindNode node, Bindable<?> target, Value value) {
		return this.binder.bindFrom(node, node.key, target,
				List.of(new SingleValueConfigurationPropertySource(node.key.name(), value)));
	}

	/**
	 * Tells whether a record that has no key of its own is set through a variable or an
	 * old key.
	 */
	static boolean isAnyAliasSet(Stack stack, Key key, Shape.Fields record, Set<Shape> seen) {
		return seen.add(record) && record.fields().stream().anyMatch((field) -> {
			Key old = field.oldKey(key);
			EnvName variable = field.annotation(EnvName.class);
			return (old != null && stack.holds(old)) || (variable != null && stack.lookUp(variable.value()) != null)
					|| (field.shape() instanceof Shape.Fields nested
							&& isAnyAliasSet(stack, key.append(field.path()), nested, seen));
		});
	}

	/**
	 * Follows {@code @DefaultFrom} to a key that is set or has a default, and binds from
	 * that.
	 */
	void bindFromDefaultKey(BindNode node, Field start, Bindable<?> target) {
		List<String> way = new ArrayList<>(List.of(node.key.toString()));
		for (DefaultFrom from = start.annotation(DefaultFrom.class); from != null;) {
			if (way.contains(from.value())) {
				this.task.problems()
					.add(Problem.Kind.CYCLE, node, "defaults form a cycle: " + String.join(" -> ", way) + " -> "
							+ from.value() + "; set one of these keys");
				node.failed = true;
				throw new SuppliedValue(null);
			}
			way.add(from.value());
			Key key = Key.of(from.value());
			Field field = this.task.inputs().types().field(key);
			bindIfSet(node, target, key, field);
			from = (field != null) ? field.annotation(DefaultFrom.class) : null;
			if (field != null && from == null) {
				bindDefaultOf(field, key, node, target);
			}
		}
	}

	private void bindDefaultOf(Field field, Key key, BindNode node, Bindable<?> target) {
		if (field.initialized() && InitialValues.valueOf(field) instanceof Secret secret) {
			throw new SuppliedValue(secret);
		}
		List<String> defaults = InitialValues.defaultsOf(field);
		if (defaults != null && !defaults.isEmpty()) {
			throw bindValue(node, target, node.stack.resolve(key.toString(), String.join(",", defaults)).value());
		}
		if (field.initialized() && !field.nullable() && !InitialValues.isReadable(field)) {
			this.task.problems()
				.add(Problem.Kind.UNSUPPORTED, node, "takes its default from " + key
						+ ", whose own default cannot be read without an instance; set one of the two keys, or give that one @DefaultValue");
			node.failed = true;
			throw new SuppliedValue(null);
		}
	}

	/** Binds from another field's key, variable or old key, whichever ranks highest. */
	private void bindIfSet(BindNode node, Bindable<?> target, Key key, @Nullable Field field) {
		Key old = (field != null) ? field.oldKey(key.slice(0, key.size() - 1)) : null;
		EnvName variable = (field != null) ? field.annotation(EnvName.class) : null;
		for (Source source : node.stack.sources()) {
			Value named = (variable != null && !source.holds(key)) ? source.get(variable.value()) : null;
			Key set = source.holds(key) ? key : (old != null && source.holds(old)) ? old : null;
			Value value = (named == null && set != null) ? source.find(set) : named;
			if (value != null) {
				throw bindValue(node, target, value);
			}
			if (set != null) {
				throw this.binder.bindFrom(node, set, target, node.stack.adapters());
			}
		}
	}
}
