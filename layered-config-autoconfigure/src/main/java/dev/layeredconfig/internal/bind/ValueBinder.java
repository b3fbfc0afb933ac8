package dev.layeredconfig.internal.bind;

import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.schema.Shape;

import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.core.ResolvableType;

/**
 * Binds a type's values one at a time, without any instance of it. The caller decides
 * which, and the nodes form the tree that a whole bind would.
 */
public final class ValueBinder {

	private final BindTask task;

	private final BindNode root;

	public ValueBinder(BindTask task) {
		this.task = task;
		this.root = new BindNode(task.schema(), task.inputs().stack());
	}

	public BindNode root() {
		return this.root;
	}

	/**
	 * Adds the node of a property or an element.
	 * @param mayBePreset whether an instance might have a value for it that no key sets
	 */
	public BindNode child(BindNode parent, Key key, ResolvableType type, boolean mayBePreset) {
		BindNode child = new BindNode(parent, key);
		child.preset |= mayBePreset;
		if (child.field == null && !parent.shape.isAggregate()) {
			child.shape = new Shape.Opaque(type);
		}
		return child;
	}

	public void bind(BindNode node, Bindable<?> target) {
		TypeBinder.handler(this.task, false).bind(node, node.key, target, node.stack.adapters(), false);
	}

	/**
	 * Binds a key as another type than its own, only for the problems that this gives.
	 */
	public void probe(Key key, ResolvableType type) {
		TypeBinder.bind(this.task.forValueAt(key, type), Bindable.of(type), false);
	}

	/** Checks the rules between an object's values, once all have been bound. */
	public void finish(BindNode object) {
		new ValueRules(this.task).checkConditions(object);
	}

}
