package dev.layeredconfig.internal.beans;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

import dev.layeredconfig.internal.audit.Auditor;
import dev.layeredconfig.internal.boot.BootBinding;
import dev.layeredconfig.internal.check.TypeChecker;
import dev.layeredconfig.internal.convert.BinderCustomizations;
import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.pipeline.ApplicationBeans;
import dev.layeredconfig.internal.schema.Schema;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

import org.springframework.beans.BeansException;
import org.springframework.beans.factory.annotation.AnnotatedBeanDefinition;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.support.AbstractBeanDefinition;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.BindMethod;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.type.MethodMetadata;
import org.springframework.util.ClassUtils;
import org.springframework.validation.annotation.Validated;

/**
 * Finds the properties types among a context's bean definitions, and remembers which are
 * in use.
 */
final class ContextBeans implements ApplicationBeans {

	private static final String BIND_METHOD = BindMethod.class.getName();

	private static final Pattern PLACEHOLDER = Pattern.compile("\\$\\{([^:${}]+)");

	private final ConfigurableApplicationContext context;

	private final DefaultListableBeanFactory beans;

	private final BootBinding binding;

	/**
	 * The beans of a parent context that has the same environment, and so the same
	 * configuration.
	 */
	private final ApplicationBeans outer;

	private final Map<String, Schema> records = new LinkedHashMap<>();

	private final Set<Class<?>> inUse = Collections.synchronizedSet(new LinkedHashSet<>());

	private final Map<Class<?>, ExistingBean> instances = new ConcurrentHashMap<>();

	private final Set<String> injected = ConcurrentHashMap.newKeySet();

	private final Auditor auditor;

	private volatile BinderCustomizations customizations = BinderCustomizations.NONE;

	ContextBeans(ConfigurableApplicationContext context, DefaultListableBeanFactory beans, BootBinding binding,
			ApplicationBeans outer) {
		this.context = context;
		this.beans = beans;
		this.binding = binding;
		this.outer = outer;
		this.auditor = new Auditor(binding.sources().services().classLoader(), () -> ContextCode.of(beans),
				binding.sources()::profiles);
		for (String name : beans.getBeanDefinitionNames()) {
			if (beans.getBeanDefinition(name) instanceof AbstractBeanDefinition definition
					&& isConstructorBound(definition) && definition.hasBeanClass()
					&& definition.getBeanClass().isRecord() && definition.getInstanceSupplier() != null) {
				addRecord(name, definition.getBeanClass());
			}
		}
	}

	private static boolean isConstructorBound(BeanDefinition definition) {
		return definition.getAttribute(BIND_METHOD) == BindMethod.VALUE_OBJECT;
	}

	private void addRecord(String name, Class<?> type) {
		try {
			this.records.put(name, Schema.of(type));
		}
		catch (RuntimeException | LinkageError ex) {
			if (Schema.hasOurAnnotation(type)) {
				throw ex;
			}
			this.binding.sources().services().notices().warnOnce(TypeChecker.cannotFollow(type, ex));
		}
	}

	/** Returns the records, by the names of their beans. */
	Map<String, Schema> recordsByName() {
		return this.records;
	}

	@Override
	public List<Schema> records() {
		return List.copyOf(this.records.values());
	}

	@Override
	public List<Schema> classes() {
		List<Schema> schemas = new ArrayList<>(this.outer.classes());
		for (String name : this.beans.getBeanDefinitionNames()) {
			BeanDefinition definition = this.beans.getBeanDefinition(name);
			ConfigurationProperties properties = (!this.records.containsKey(name) && mayBeProperties(definition))
					? this.beans.findAnnotationOnBean(name, ConfigurationProperties.class, false) : null;
			Class<?> type = (properties != null) ? this.beans.getType(name, false) : null;
			if (properties != null && type != null && ConfigurationPropertyName.isValid(properties.prefix())) {
				schemas.add(Schema.ofClass(ClassUtils.getUserClass(type), properties,
						this.beans.findAnnotationOnBean(name, Validated.class, false),
						isConstructorBound(definition) ? Schema.Creation.BOUND_CONSTRUCTOR
								: (definition.getFactoryMethodName() != null) ? Schema.Creation.BEAN_METHOD
										: Schema.Creation.CLASS));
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

	/**
	 * A closed context can create no bean, so its converters are those that were last
	 * seen.
	 */
	@Override
	public BinderCustomizations customizations() {
		if (this.context.isActive()) {
			this.customizations = this.binding.customizations();
		}
		return (this.outer == NONE) ? this.customizations
				: this.customizations.alsoConvertingAs(this.outer.customizations());
	}

	/**
	 * Records that a record is in use.
	 * @param instance its singleton bean, if that was made outside any generation
	 */
	void noteUse(Schema record, @Nullable Object instance) {
		this.inUse.add(record.type());
		if (instance != null) {
			this.instances.put(record.type(), new ExistingBean(instance, this.binding.inputsOf(record)));
		}
	}

	@Override
	public List<Class<?>> recordsInUse() {
		return Stream
			.concat(this.outer.recordsInUse().stream(),
					(this.context.isActive() || this.outer == NONE) ? List.copyOf(this.inUse).stream() : Stream.empty())
			.toList();
	}

	@Override
	public void createBean(Class<?> type) {
		this.outer.createBean(type);
		this.records.forEach((name, schema) -> {
			try {
				if (schema.type() == type && this.context.isActive() && this.beans.isSingleton(name)
						&& !this.beans.isCurrentlyInCreation(name)) {
					this.beans.getBean(name);
				}
			}
			catch (BeansException ex) {
				LogFactory.getLog(ContextBeans.class).trace("The pipeline will report why " + name + " does not bind");
			}
		});
	}

	@Override
	public @Nullable ExistingBean existingBean(Class<?> type) {
		return this.instances.containsKey(type) ? this.instances.get(type) : this.outer.existingBean(type);
	}

	@Override
	public Auditor auditor() {
		return this.auditor;
	}

	/** Records the keys that the text of a {@code @Value} asks for. */
	void noteInjected(String text) {
		if (text.contains("${")) {
			PLACEHOLDER.matcher(text).results().forEach((match) -> this.injected.add(match.group(1)));
		}
	}

	@Override
	public boolean injects(Key key) {
		return this.outer.injects(key) || this.injected.stream().map(Key::of).anyMatch(key::equals);
	}

}
