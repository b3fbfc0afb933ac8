package dev.layeredconfig.internal.bind;

import java.util.function.UnaryOperator;

import dev.layeredconfig.internal.convert.SwitchingBinder;
import dev.layeredconfig.internal.stack.Stack;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.ConfigurationPropertiesBindHandlerAdvisor;
import org.springframework.boot.context.properties.bind.AbstractBindHandler;
import org.springframework.boot.context.properties.bind.BindContext;
import org.springframework.boot.context.properties.bind.BindHandler;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.handler.IgnoreErrorsBindHandler;
import org.springframework.boot.context.properties.bind.handler.IgnoreTopLevelConverterNotFoundBindHandler;
import org.springframework.boot.context.properties.bind.handler.NoUnboundElementsBindHandler;
import org.springframework.boot.context.properties.bind.validation.ValidationBindHandler;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.UnboundElementsSourceFilter;
import org.springframework.validation.Validator;

/**
 * Binds a properties type with the handlers that Boot would use, except for validation.
 */
public final class TypeBinder {

	private TypeBinder() {
	}

	/**
	 * Binds, and leaves the problems in the task.
	 * @param wholeType whether the target is the properties type, which is made even if
	 * no key is set, or one of its values
	 * @return the root of what was read and made
	 */
	public static BindNode bind(BindTask task, Bindable<?> target, boolean wholeType) {
		BindNode root = new BindNode(task.schema(), task.inputs().stack());
		if (target.getValue() != null) {
			handler(task, wholeType).fill(root, target, root.stack.adapters());
		}
		else {
			handler(task, wholeType).bind(root, root.key, target, root.stack.adapters(), wholeType);
		}
		return root;
	}

	static TrackingBindHandler handler(BindTask task, boolean wholeType) {
		return new TrackingBindHandler(bootsHandlers(task, wholeType, UnaryOperator.identity()), task);
	}

	/**
	 * Binds exactly as Boot does, which stops at the first failure and records nothing.
	 */
	public static @Nullable Object bindUntracked(BindTask task, Bindable<?> target, Validator[] validators) {
		Stack stack = task.inputs().stack();
		return task.binder()
			.bind(task.schema().prefix().name(), target,
					new SwitchingBinder.Call(stack.adapters(), stack::resolvePlaceholders),
					bootsHandlers(task, true, (handler) -> new ValidationBindHandler(handler, validators)), true);
	}

	private static BindHandler bootsHandlers(BindTask task, boolean wholeType, UnaryOperator<BindHandler> validation) {
		BindHandler handler = new AbstractBindHandler(
				wholeType ? new IgnoreTopLevelConverterNotFoundBindHandler() : BindHandler.DEFAULT) {
			@Override
			public <T> Bindable<T> onStart(ConfigurationPropertyName name, Bindable<T> target, BindContext context) {
				return target.getType().toClass().isAnnotationPresent(ConfigurationProperties.class)
						? target.withBindRestrictions(Bindable.BindRestriction.NO_DIRECT_PROPERTY) : target;
			}
		};
		ConfigurationProperties properties = task.schema().properties();
		if (properties.ignoreInvalidFields()) {
			handler = new IgnoreErrorsBindHandler(handler);
		}
		if (!properties.ignoreUnknownFields() && !task.schema().annotated()) {
			handler = new NoUnboundElementsBindHandler(handler, new UnboundElementsSourceFilter());
		}
		handler = validation.apply(handler);
		for (ConfigurationPropertiesBindHandlerAdvisor advisor : task.customizations().advisors()) {
			handler = advisor.apply(handler);
		}
		return handler;
	}

}
