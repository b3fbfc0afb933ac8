package dev.layeredconfig.internal.beans;

import java.lang.reflect.Proxy;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

import dev.layeredconfig.internal.audit.ApplicationCode;
import org.jspecify.annotations.Nullable;

import org.springframework.beans.BeansException;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.context.annotation.ComponentScan;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.util.ClassUtils;
import org.springframework.util.StringUtils;

/** Finds an application's own code from its bean definitions, and creates no bean. */
final class ContextCode {

	private ContextCode() {
	}

	static ApplicationCode of(DefaultListableBeanFactory beans) {
		Set<String> packages = new LinkedHashSet<>();
		Set<String> classNames = new LinkedHashSet<>();
		BeanFactory factory = beans;
		while (factory instanceof DefaultListableBeanFactory each) {
			for (String name : each.getBeanDefinitionNames()) {
				Class<?> type = classOf(name, each);
				if (type != null && !Proxy.isProxyClass(type)) {
					add(ClassUtils.getUserClass(type), packages, classNames);
				}
			}
			factory = each.getParentBeanFactory();
		}
		packages.remove("");
		return new ApplicationCode(packages, classNames);
	}

	/** What a {@code @Bean} method returns is seldom the application's own code. */
	private static @Nullable Class<?> classOf(String name, DefaultListableBeanFactory beans) {
		try {
			return (beans.getBeanDefinition(name).getFactoryMethodName() == null) ? beans.getType(name, false) : null;
		}
		catch (BeansException ex) {
			// A lazy bean may name a class that is absent.
			return null;
		}
	}

	private static void add(Class<?> type, Set<String> packages, Set<String> classNames) {
		if (type.getClassLoader() == null || type.getName().startsWith("org.springframework.boot.")) {
			return;
		}
		if (!type.getName().startsWith("org.springframework.") && !type.getName().startsWith("jakarta.")) {
			classNames.add(type.getName());
		}
		for (ComponentScan scan : AnnotatedElementUtils.findMergedRepeatableAnnotations(type, ComponentScan.class)) {
			List<String> named = Stream
				.concat(Stream.of(scan.basePackages())
					.flatMap((text) -> Stream.of(StringUtils.tokenizeToStringArray(text, ",; ")))
					.map((pattern) -> pattern.replaceFirst("\\.?[*$].*", "")),
						Stream.of(scan.basePackageClasses()).map(Class::getPackageName))
				.toList();
			packages.addAll(named.isEmpty() ? List.of(type.getPackageName()) : named);
		}
	}

}
