package dev.layeredconfig.internal.bind;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.schema.ClassProperty;
import dev.layeredconfig.internal.schema.Shape;
import org.jspecify.annotations.Nullable;

import org.springframework.beans.BeanUtils;
import org.springframework.boot.context.properties.bind.BindMethod;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.source.ConfigurationProperty;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;
import org.springframework.boot.context.properties.source.ConfigurationPropertyState;
import org.springframework.util.ReflectionUtils;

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

	/** Makes a node's object from the keys below it, even if none is set. */
	default SuppliedValue create(BindNode node) {
		node.steps.add(BindNode.Step.CREATE);
		node.tentative = false;
		Bindable<?> target = Bindable.of(node.shape.type());
		if (node.shape instanceof Shape.Fields object) {
			Class<?> type = object.type().toClass();
			if (object.fields().isEmpty()) {
				return new SuppliedValue(onlyInstanceOf(type));
			}
			if (object.constructor() != null) {
				target = target.withBindMethod(BindMethod.VALUE_OBJECT);
			}
			else if (node.initial != null) {
				return new SuppliedValue(fill(node, Bindable.ofInstance(node.initial), node.sources));
			}
		}
		return new SuppliedValue(bind(node, node.reading,
				target.withBindRestrictions(Bindable.BindRestriction.NO_DIRECT_PROPERTY), node.sources, true));
	}

	/** A Kotlin {@code object} must not be instantiated again. */
	private static Object onlyInstanceOf(Class<?> type) {
		java.lang.reflect.Field singleton = ClassProperty.kotlinObjectOf(type);
		return (singleton != null && singleton.trySetAccessible())
				? Objects.requireNonNull(ReflectionUtils.getField(singleton, null)) : BeanUtils.instantiateClass(type);
	}

	/** Binds into a JavaBean that exists, and returns it unless that failed. */
	default @Nullable Object fill(BindNode node, Bindable<?> existing, List<ConfigurationPropertySource> sources) {
		node.initial = Objects.requireNonNull(existing.getValue()).get();
		bind(node, node.reading,
				existing.withBindMethod(BindMethod.JAVA_BEAN)
					.withBindRestrictions(Bindable.BindRestriction.NO_DIRECT_PROPERTY),
				Stream.concat(sources.stream(), Stream.of(new SectionConfigurationPropertySource(node.reading.name())))
					.toList(),
				false);
		node.result = node.failed ? null : node.initial;
		return node.result;
	}

	/**
	 * Claims to have keys below one name, and has none. Boot then visits the properties
	 * of an existing object that nothing sets, even if it could not instantiate its
	 * class.
	 */
	record SectionConfigurationPropertySource(ConfigurationPropertyName name) implements ConfigurationPropertySource {

		@Override
		public @Nullable ConfigurationProperty getConfigurationProperty(ConfigurationPropertyName wanted) {
			return null;
		}

		@Override
		public ConfigurationPropertyState containsDescendantOf(ConfigurationPropertyName parent) {
			return parent.equals(this.name) ? ConfigurationPropertyState.PRESENT : ConfigurationPropertyState.ABSENT;
		}

	}

}
