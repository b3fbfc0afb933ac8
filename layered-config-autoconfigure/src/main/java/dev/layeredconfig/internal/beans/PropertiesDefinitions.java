package dev.layeredconfig.internal.beans;

import java.lang.reflect.Method;
import java.lang.reflect.ParameterizedType;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiPredicate;
import java.util.function.Supplier;
import java.util.stream.Stream;

import dev.layeredconfig.internal.check.TypeChecker;
import dev.layeredconfig.internal.load.Notices;
import dev.layeredconfig.internal.schema.BeanAnnotations;
import dev.layeredconfig.internal.schema.OurAnnotations;
import dev.layeredconfig.internal.schema.Schema;
import org.jspecify.annotations.Nullable;

import org.springframework.aop.scope.ScopedProxyFactoryBean;
import org.springframework.beans.factory.annotation.AnnotatedBeanDefinition;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.support.AbstractBeanDefinition;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.beans.factory.support.InstanceSupplier;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.beans.factory.support.SimpleInstantiationStrategy;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.BindMethod;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.core.type.MethodMetadata;
import org.springframework.util.ClassUtils;
import org.springframework.validation.annotation.Validated;

/** Finds the properties types among a context's bean definitions, and creates no bean. */
final class PropertiesDefinitions {

	private static final String BIND_METHOD = BindMethod.class.getName();

	private final DefaultListableBeanFactory beans;

	private final Notices notices;

	private final Map<String, Schema> schemas = new ConcurrentHashMap<>();

	PropertiesDefinitions(DefaultListableBeanFactory beans, Notices notices) {
		this.beans = beans;
		this.notices = notices;
	}

	/**
	 * Returns the records, and the classes with our annotations, by their beans' names.
	 */
	Map<String, Schema> ours() {
		return find(
				(name, type) -> type.isRecord() || OurAnnotations.areWithin(type)
						|| Stream.ofNullable(BeanAnnotations.methodOf(this.beans, name)).anyMatch(OurAnnotations::isOn),
				false);
	}

	Map<String, Schema> all() {
		return find((name, type) -> true, true);
	}

	private Map<String, Schema> find(BiPredicate<String, Class<?>> wanted, boolean withSprings) {
		Map<String, Schema> found = new LinkedHashMap<>();
		for (String name : this.beans.getBeanDefinitionNames()) {
			BeanDefinition definition = this.beans.getBeanDefinition(name);
			ConfigurationProperties properties = (mayBeProperties(definition)
					&& (withSprings || !isSprings(definition)))
							? BeanAnnotations.find(this.beans, name, ConfigurationProperties.class) : null;
			Class<?> made = (properties != null) ? this.beans.getType(name, false) : null;
			Class<?> type = (made != null) ? boundType(name, made) : null;
			if (properties != null && type != null && ConfigurationPropertyName.isValid(properties.prefix())
					&& !ScopedProxyFactoryBean.class.getName().equals(definition.getBeanClassName())
					&& wanted.test(name, type)) {
				Stream.ofNullable(schemaOf(name, type, properties)).forEach((schema) -> found.put(name, schema));
			}
		}
		return found;
	}

	/** Only the declaration of a generic type says what its arguments are. */
	private Class<?> boundType(String name, Class<?> made) {
		Method method = BeanAnnotations.methodOf(this.beans, name);
		return (method != null && method.getGenericReturnType() instanceof ParameterizedType
				&& method.getReturnType().isAssignableFrom(made)) ? method.getReturnType()
						: ClassUtils.getUserClass(made);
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

	/** Boot's records count as ours, as all records do. */
	private static boolean isSprings(BeanDefinition definition) {
		MethodMetadata method = (definition instanceof AnnotatedBeanDefinition annotated)
				? annotated.getFactoryMethodMetadata() : null;
		String declarer = (method != null) ? method.getDeclaringClassName() : definition.getBeanClassName();
		return declarer != null && OurAnnotations.isSprings(declarer) && !isConstructorBound(definition);
	}

	private static boolean isConstructorBound(BeanDefinition definition) {
		return definition.getAttribute(BIND_METHOD) == BindMethod.VALUE_OBJECT;
	}

	private static Schema.Creation creationOf(BeanDefinition definition) {
		if (isConstructorBound(definition)) {
			return Schema.Creation.BOUND_CONSTRUCTOR;
		}
		Supplier<?> supplier = (definition instanceof AbstractBeanDefinition full) ? full.getInstanceSupplier() : null;
		// Spring's AOT gives every bean a supplier, which only does what Spring would.
		boolean byCode = (supplier instanceof InstanceSupplier<?> generated) ? generated.getFactoryMethod() != null
				: supplier != null || definition.getFactoryMethodName() != null;
		return (byCode || definition.hasPropertyValues()) ? Schema.Creation.BEAN_METHOD : Schema.Creation.NO_ARGUMENTS;
	}

	/** A schema is read again only if its bean turns out to be of a subclass. */
	private @Nullable Schema schemaOf(String name, Class<?> type, ConfigurationProperties properties) {
		Schema known = this.schemas.get(name);
		if (known != null && known.type() == type) {
			return known;
		}
		Method method = BeanAnnotations.methodOf(this.beans, name);
		try {
			Schema schema = Schema.of(type, properties, BeanAnnotations.find(this.beans, name, Validated.class),
					creationOf(this.beans.getBeanDefinition(name)),
					(method != null) ? new Schema.BeanMethod(method, () -> call(name, method)) : null);
			this.schemas.put(name, schema);
			return schema;
		}
		catch (RuntimeException | LinkageError ex) {
			if (OurAnnotations.areWithin(type)) {
				throw ex;
			}
			this.notices.warnOnce(TypeChecker.cannotFollow(type, ex));
			return null;
		}
	}

	/** Calls a bean method as Spring does, which gets past a configuration's proxy. */
	private Object call(String name, Method method) {
		RootBeanDefinition definition = (RootBeanDefinition) this.beans.getMergedBeanDefinition(name);
		String owner = definition.getFactoryBeanName();
		return new SimpleInstantiationStrategy().instantiate(definition, name, this.beans,
				(owner != null) ? this.beans.getBean(owner) : null, method);
	}

}
