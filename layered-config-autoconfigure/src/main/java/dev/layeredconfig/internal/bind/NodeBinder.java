package dev.layeredconfig.internal.bind;

import java.util.List;

import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.schema.Shape;
import org.jspecify.annotations.Nullable;

import org.springframework.beans.BeanUtils;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;

/**
 * Has Boot bind a node once more, from another key or other sources. The result goes back
 * to the first binding by being thrown as {@link SuppliedValue}.
 */
interface NodeBinder {

	@Nullable Object bind(BindNode node, Key key, Bindable<?> target, List<ConfigurationPropertySource> sources, boolean create);

	default SuppliedValue bindFrom(BindNode node, Key key, Bindable<?> target,
			List<ConfigurationPropertySource> sources) {
		return new SuppliedValue(bind(node, key, target, sources, false));
	}

	/** Makes a node's record from the keys below it, even if none is set. */
	default SuppliedValue create(BindNode node) {
		node.steps.add(BindNode.Step.CREATE);
		node.tentative = false;
		if (node.shape instanceof Shape.Fields record && record.fields().isEmpty()) {
			return new SuppliedValue(BeanUtils.instantiateClass(record.type().toClass()));
		}
		return new SuppliedValue(bind(node, node.reading,
				Bindable.of(node.shape.type()).withBindRestrictions(Bindable.BindRestriction.NO_DIRECT_PROPERTY),
				node.sources, true));
	}

}
