package dev.layeredconfig.internal.beans;

import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Parameter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

import dev.layeredconfig.internal.check.InjectedValue;
import dev.layeredconfig.internal.schema.ClassProperty;
import dev.layeredconfig.internal.schema.OurAnnotations;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

import org.springframework.beans.BeanUtils;
import org.springframework.beans.BeansException;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.ObjectFactory;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.context.annotation.Lazy;
import org.springframework.core.MethodParameter;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.core.convert.TypeDescriptor;
import org.springframework.core.env.Environment;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;
import org.springframework.util.function.SingletonSupplier;

/**
 * Finds the {@code @Value} fields and parameters of a context's beans, and creates none.
 */
final class ValueAnnotations {

	private final DefaultListableBeanFactory beans;

	private final InjectedValue.Injector injector;

	private final SingletonSupplier<List<InjectedValue>> values = SingletonSupplier.of(this::findAll);

	ValueAnnotations(DefaultListableBeanFactory beans, Environment environment) {
		this.beans = beans;
		this.injector = new BeanFactoryInjector(beans, environment);
	}

	List<InjectedValue> all() {
		return this.values.obtain();
	}

	private List<InjectedValue> findAll() {
		List<InjectedValue> found = new ArrayList<>();
		for (String name : this.beans.getBeanDefinitionNames()) {
			try {
				if (this.beans.getMergedBeanDefinition(name) instanceof RootBeanDefinition definition
						&& !definition.isAbstract() && !definition.isSynthetic()) {
					find(name, definition, found);
				}
			}
			catch (BeansException | IllegalStateException | TypeNotPresentException | LinkageError ex) {
				LogFactory.getLog(ValueAnnotations.class).trace("Spring will report why " + name + " cannot be made");
			}
		}
		return found;
	}

	private void find(String name, RootBeanDefinition definition, List<InjectedValue> found) {
		Class<?> made = this.beans
			.getType(this.beans.isFactoryBean(name) ? BeanFactory.FACTORY_BEAN_PREFIX + name : name, false);
		Class<?> type = (made != null) ? ClassUtils.getUserClass(made) : Object.class;
		Executable maker = (definition.getInstanceSupplier() != null || definition.hasConstructorArgumentValues())
				? null : (definition.getFactoryMethodName() != null) ? definition.getResolvedFactoryMethod()
						: autowiredConstructor(type);
		if (maker != null && !OurAnnotations.isSprings(maker.getDeclaringClass())) {
			addParameters(maker, name, found);
		}
		if (OurAnnotations.isSprings(type) || type.isRecord() || type.getClassLoader() == null
				|| definition.hasPropertyValues()) {
			return;
		}
		ReflectionUtils.doWithFields(type,
				(field) -> add(field, new TypeDescriptor(field), place(field, field.getName()), name, found),
				(field) -> !Modifier.isStatic(field.getModifiers()) && field.getAnnotations().length > 0);
		for (Method method : ReflectionUtils.getUniqueDeclaredMethods(type, ReflectionUtils.USER_DECLARED_METHODS)) {
			if (method.getParameterCount() > 0 && !Modifier.isStatic(method.getModifiers())
					&& ClassProperty.isInjected(method)) {
				addParameters(method, name, found);
			}
		}
	}

	/** Returns the constructor that Spring is sure to call, if there is such a one. */
	private static @Nullable Constructor<?> autowiredConstructor(Class<?> type) {
		List<Constructor<?>> all = Arrays.stream(type.getDeclaredConstructors())
			.filter((each) -> !each.isSynthetic())
			.toList();
		List<Constructor<?>> marked = all.stream().filter(ClassProperty::isInjected).toList();
		Autowired autowired = (marked.size() == 1) ? marked.get(0).getAnnotation(Autowired.class) : null;
		if (!marked.isEmpty()) {
			return (marked.size() == 1 && (autowired == null || autowired.required())) ? marked.get(0) : null;
		}
		return (all.size() == 1) ? all.get(0) : (all.size() == 2) ? BeanUtils.findPrimaryConstructor(type) : null;
	}

	private void addParameters(Executable executable, String bean, List<InjectedValue> found) {
		for (Parameter parameter : executable.getParameters()) {
			boolean onMethod = executable instanceof Method && executable.isAnnotationPresent(Value.class)
					&& !parameter.isAnnotationPresent(Value.class);

			add(onMethod ? executable : parameter, new TypeDescriptor(MethodParameter.forParameter(parameter)),
					place(executable, (executable instanceof Method)
							? executable.getName() + "(" + parameter.getName() + ")" : parameter.getName()),
					bean, found);
		}
	}

	private void add(AnnotatedElement element, TypeDescriptor type, String place, String bean,
			List<InjectedValue> found) {
		if (element.getAnnotations().length == 0 || element.isAnnotationPresent(Lazy.class)
				|| ObjectFactory.class.isAssignableFrom(type.getType()) || type.getName().endsWith(".Provider")) {
			return;
		}
		MergedAnnotation<?> value = MergedAnnotations.from(element).get(Value.class);
		if (value.isPresent() && value.getString("value").contains("${")) {
			found.add(new InjectedValue(value.getString("value"),
					(type.getType() == Optional.class) ? Objects.requireNonNullElse(type.nested(1), type) : type, place,
					bean, this.injector));
		}
	}

	private static String place(Member member, String name) {
		return member.getDeclaringClass().getName() + "." + name;
	}

}
