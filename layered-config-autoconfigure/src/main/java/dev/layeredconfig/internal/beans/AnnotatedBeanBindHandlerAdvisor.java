package dev.layeredconfig.internal.beans;

import dev.layeredconfig.internal.application.ApplicationConfig;
import dev.layeredconfig.internal.boot.BootBinding;
import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.schema.OurAnnotations;
import dev.layeredconfig.internal.schema.Schema;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.ConfigurationPropertiesBindHandlerAdvisor;
import org.springframework.boot.context.properties.bind.AbstractBindHandler;
import org.springframework.boot.context.properties.bind.BindContext;
import org.springframework.boot.context.properties.bind.BindHandler;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.util.ClassUtils;
import org.springframework.validation.annotation.Validated;

/**
 * Binds the bean of a JavaBean with our annotations, whenever Boot or Spring Cloud would.
 * Boot's own binder would ignore the annotations.
 */
record AnnotatedBeanBindHandlerAdvisor(ApplicationConfig config, ContextBeans found,
		BootBinding binding) implements ConfigurationPropertiesBindHandlerAdvisor {

	@Override
	public BindHandler apply(BindHandler parent) {
		return new AbstractBindHandler(parent) {

			private boolean bound;

			@Override
			public <T> @Nullable Bindable<T> onStart(ConfigurationPropertyName name, Bindable<T> target,
					BindContext context) {
				Object bean = (context.getDepth() == 0 && target.getValue() != null && !config().scopes().isChecking())
						? target.getValue().get() : null;
				Schema schema = (bean != null) ? annotatedSchema(bean, target) : null;
				if (bean == null || schema == null) {
					return super.onStart(name, target, context);
				}
				this.bound = true;
				binding().addConfigurerProperties();
				binding().noteInputs(config().startup().bindBean(schema, bean));
				return null;
			}

			@Override
			public void onFinish(ConfigurationPropertyName name, Bindable<?> target, BindContext context,
					@Nullable Object result) throws Exception {
				if (!this.bound) {
					super.onFinish(name, target, context, result);
				}
			}

			/** {@code ignoreInvalidFields} must not forgive the report. */
			@Override
			public @Nullable Object onFailure(ConfigurationPropertyName name, Bindable<?> target, BindContext context,
					Exception error) throws Exception {
				if (this.bound) {
					throw error;
				}
				return super.onFailure(name, target, context, error);
			}

		};
	}

	private @Nullable Schema annotatedSchema(Object bean, Bindable<?> target) {
		Class<?> type = ClassUtils.getUserClass(bean);
		ConfigurationProperties properties = target.getAnnotation(ConfigurationProperties.class);
		if (properties == null) {
			return null;
		}
		Key prefix = Key.of(properties.prefix());
		Schema known = this.found.withAnnotations()
			.stream()
			.filter((schema) -> schema.prefix().equals(prefix) && schema.type().isAssignableFrom(type))
			.findFirst()
			.orElse(null);
		if ((known != null && known.type() == type) || (known == null && !OurAnnotations.areWithin(type))) {
			return known;
		}
		// Its bean method declares a supertype.
		Schema actual = Schema.of(type, properties, target.getAnnotation(Validated.class), Schema.Creation.BEAN_METHOD,
				(known != null) ? known.beanMethod() : null);
		return actual.annotated() ? actual : null;
	}

}
