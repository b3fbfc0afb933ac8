package dev.layeredconfig.autoconfigure;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;

import dev.layeredconfig.InvalidConfigException;
import dev.layeredconfig.Live;
import dev.layeredconfig.Problem;
import dev.layeredconfig.internal.bind.Bound;
import dev.layeredconfig.internal.live.LiveConfig;
import dev.layeredconfig.internal.schema.Schema;
import org.jspecify.annotations.Nullable;

import org.springframework.beans.factory.annotation.AnnotatedBeanDefinition;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.support.AbstractBeanDefinition;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.BindMethod;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.context.ApplicationContextException;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.type.MethodMetadata;
import org.springframework.util.ClassUtils;
import org.springframework.validation.annotation.Validated;

/**
 * Finds a context's properties records, checks them together, and supplies their beans.
 */
final class RecordBeans {

	private static final String BIND_METHOD = BindMethod.class.getName();

	private static final String REGISTRAR = "org.springframework.test.context.DynamicPropertyRegistrar";

	private final ConfigurableApplicationContext context;

	private final DefaultListableBeanFactory beans;

	private final LiveConfig config;

	private final Map<String, Schema> records = new LinkedHashMap<>();

	private final AtomicBoolean begun = new AtomicBoolean();

	private @Nullable List<String> postProcessors;

	private volatile boolean checked;

	private volatile @Nullable RuntimeException failure;

	RecordBeans(ConfigurableApplicationContext context, DefaultListableBeanFactory beans, LiveConfig config) {
		this.context = context;
		this.beans = beans;
		this.config = config;
	}

	/** Has each record's bean come from our bind, and gives it a {@link Live}. */
	void takeOver() {
		LiveInjection.inherit(this.beans);
		Set<Class<?>> types = new HashSet<>();
		for (String name : this.beans.getBeanDefinitionNames()) {
			if (this.beans.getBeanDefinition(name) instanceof AbstractBeanDefinition definition
					&& definition.getAttribute(BIND_METHOD) == BindMethod.VALUE_OBJECT && definition.hasBeanClass()
					&& definition.getBeanClass().isRecord() && definition.getInstanceSupplier() != null) {
				Class<?> type = definition.getBeanClass();
				this.records.put(name, Schema.of(type));
				definition.setInstanceSupplier(() -> supply(type, definition.isSingleton()));
				if (types.add(type)) {
					LiveInjection.offer(this.beans, type, () -> {
						supply(type, true);
						return this.config.live(type);
					});
				}
			}
		}
	}

	private Object supply(Class<?> type, boolean singleton) {
		rethrow();
		Bound bound;
		try {
			// A post-processor may need a record before the others can be checked.
			bound = this.config.startup()
				.first(type, this.checked ? null : BootBinding.tools(this.context, this.config));
		}
		catch (InvalidConfigException ex) {
			check();
			throw ex;
		}
		if (bound.instance() == null) {
			check();
		}
		BootBinding.noteInputs(this.context, bound);
		return singleton ? Objects.requireNonNull(bound.instance()) : this.config.get(type);
	}

	/**
	 * Checks before the first bean that follows the post-processors. Any earlier, the
	 * application's converters and validators would miss their processing.
	 */
	void checkIfDue() {
		if (this.begun.get()) {
			return;
		}
		if (this.postProcessors == null) {
			this.postProcessors = Arrays.stream(this.beans.getBeanNamesForType(BeanPostProcessor.class, false, false))
				.toList();
		}
		if (this.postProcessors.stream().allMatch(this.beans::containsSingleton) && !awaitsTestProperties()) {
			check();
		}
	}

	private boolean awaitsTestProperties() {
		ClassLoader loader = this.beans.getBeanClassLoader();
		return !this.beans.isConfigurationFrozen() && !this.config.pipeline().bootstrap().isRegistered(Command.class)
				&& ClassUtils.isPresent(REGISTRAR, loader) && this.beans
					.getBeanNamesForType(ClassUtils.resolveClassName(REGISTRAR, loader), false, false).length > 0;
	}

	void check() {
		if (this.begun.compareAndSet(false, true)) {
			try {
				run();
			}
			catch (RuntimeException ex) {
				this.failure = ex;
			}
		}
		rethrow();
	}

	private void rethrow() {
		RuntimeException thrown = this.failure;
		if (thrown != null) {
			throw thrown;
		}
	}

	private void run() {
		Command command = this.config.pipeline().bootstrap().getOrElse(Command.class, null);
		List<Class<?>> due = new ArrayList<>();
		this.records.forEach((name, schema) -> {
			BeanDefinition definition = this.beans.containsBeanDefinition(name) ? this.beans.getBeanDefinition(name)
					: null;
			// An application that asks nothing of us may start with a broken record that
			// it never uses.
			if (definition != null && (command != null || schema.annotated() || this.config.stack().configured()
					|| (definition.isSingleton() && !definition.isLazyInit()))) {
				due.add(schema.type());
			}
		});
		List<Problem> problems = this.config.startup()
			.check(List.copyOf(this.records.values()), otherProperties(), due,
					BootBinding.tools(this.context, this.config));
		this.checked = true;
		if (command != null) {
			command.finish(this.config, problems);
		}
		if (!problems.isEmpty()) {
			// Wrapped, since Spring logs this message before the report is printed.
			throw new ApplicationContextException("The configuration is not valid",
					new InvalidConfigException(problems));
		}
		this.config.startup().commit();
		MaskingConverter.install(this.beans, this.config);
	}

	/**
	 * Gives the JavaBean-style properties, whose keys are not unknown and must rebind.
	 */
	private List<Schema> otherProperties() {
		List<Schema> schemas = new ArrayList<>();
		for (String name : this.beans.getBeanDefinitionNames()) {
			ConfigurationProperties properties = (!this.records.containsKey(name)
					&& mayBeProperties(this.beans.getBeanDefinition(name)))
							? this.beans.findAnnotationOnBean(name, ConfigurationProperties.class, false) : null;
			Class<?> type = (properties != null) ? this.beans.getType(name, false) : null;
			if (properties != null && type != null && ConfigurationPropertyName.isValid(properties.prefix())) {
				schemas.add(Schema.ofBean(ClassUtils.getUserClass(type), properties,
						this.beans.findAnnotationOnBean(name, Validated.class, false)));
			}
		}
		return schemas;
	}

	/** Looking for the annotation on every bean's class would slow each start. */
	private static boolean mayBeProperties(BeanDefinition definition) {
		String annotation = ConfigurationProperties.class.getName();
		if (definition.hasAttribute(BIND_METHOD) || !(definition instanceof AnnotatedBeanDefinition annotated)) {
			return !definition.isAbstract() && definition.getRole() != BeanDefinition.ROLE_INFRASTRUCTURE;
		}
		MethodMetadata method = annotated.getFactoryMethodMetadata();
		return (method != null)
				? method.isAnnotated(annotation) || method.getReturnTypeName().endsWith("Properties")
						|| !method.getDeclaringClassName().startsWith("org.springframework.")
				: annotated.getMetadata().isAnnotated(annotation);
	}

}
