package dev.layeredconfig.internal.bind;

import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.schema.Shape;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.UnboundConfigurationPropertiesException;
import org.springframework.boot.context.properties.source.ConfigurationProperty;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;

/** Turns what Boot's binder throws into problems. */
record BindFailures(BindTask task, NodeBinder binder) {

	/** Marks a node as failed, and returns the value that the binder goes on with. */
	@Nullable Object report(BindNode node, Bindable<?> target, Exception error) {
		new ValueRules(this.task).checkConditions(node);
		if (error instanceof UnboundConfigurationPropertiesException unbound) {
			reportUnbound(node, target.getType().toClass(), unbound.getUnboundProperties());
		}
		else if (!node.failed) {
			BindNode last = node.children.isEmpty() ? node : node.children.get(node.children.size() - 1);
			// Boot calls a setter right after it has bound the value.
			if (error instanceof IllegalStateException && last.result != null && last != node
					&& !node.shape.isAggregate()) {
				this.task.problems().refusedBySetter(last, error);
			}
			else {
				this.task.problems().rejected(node, target.getType(), error);
			}
		}
		node.failed = true;
		return null;
	}

	private void reportUnbound(BindNode node, Class<?> type, Set<ConfigurationProperty> unbound) {
		ConfigurationPropertySource source = unbound.iterator().next().getSource();
		if (!type.isArray() && !Collection.class.isAssignableFrom(type)) {
			unbound.stream()
				.filter((property) -> !node.failed)
				.forEach((property) -> this.task.problems()
					.unbound(Key.of(property.getName()), this.task.sources().originOf(property)));
		}
		else if (!node.failed || source == null) {
			this.task.problems().gap(node, unbound.iterator().next());
		}
		else if (node.shape instanceof Shape.ListOf) {
			// Boot stops at the first element that fails, but the rest may have problems
			// too.
			Set<Key> seen = node.children.stream().map((child) -> child.reading).collect(Collectors.toSet());
			unbound.stream()
				.map((property) -> Key.of(property.getName().chop(node.reading.size() + 1)))
				.filter(seen::add)
				.forEach((element) -> this.binder.bind(new BindNode(node, element), element,
						Bindable.of(node.shape.element().type()), List.of(source), false));
		}
	}

}
