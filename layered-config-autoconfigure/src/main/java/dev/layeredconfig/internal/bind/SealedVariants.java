package dev.layeredconfig.internal.bind;

import java.util.Map;

import dev.layeredconfig.internal.key.Spelling;
import dev.layeredconfig.internal.schema.Shape;

import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.core.ResolvableType;

/** Binds a sealed interface as the record that its {@code type} key names. */
record SealedVariants(BindTask task, NodeBinder binder) {
	SuppliedValue bind(BindNode node, Shape.Variants variants) {
		BindNode choice = new BindNode(node, node.reading.append(Shape.Variants.KEY));
		choice.shape = new Shape.Scalar(ResolvableType.forClass(String.class));
		Object word = this.binder.bind(choice, choice.reading, Bindable.of(String.class), node.sources, false);
		for (Map.Entry<String, Shape.Fields> variant : variants.byName().entrySet()) {
			if (word != null && Spelling.squash(variant.getKey()).equals(Spelling.squash(word.toString()))) {
				node.become(variant.getValue());
				node.children.remove(choice);
				SuppliedValue made = this.binder.create(node);
				node.children.add(choice);
				return made;
			}
		}
		String allowed = "one of " + String.join(", ", variants.byName().keySet());
		if (word != null) {
			this.task.problems().invalid(choice, "must be " + allowed);
		}
		else if (!choice.failed) {
			this.task.problems().missing(choice, "required, but not set; it must be " + allowed);
		}
		node.failed = true;
		return new SuppliedValue(null);
	}
}
