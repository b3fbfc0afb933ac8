package dev.layeredconfig.internal.schema;

import java.lang.annotation.Annotation;
import java.lang.reflect.Method;

import org.jspecify.annotations.Nullable;

import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.core.annotation.AnnotatedElementUtils;

/** Finds a bean's annotations as Boot's binding does, and creates no bean. */
public final class BeanAnnotations {

	private BeanAnnotations() {
	}

	/** An annotation on the bean method wins over one on the class. */
	public static <A extends Annotation> @Nullable A find(ConfigurableListableBeanFactory beans, String bean,
			Class<A> type) {
		A anywhere = beans.findAnnotationOnBean(bean, type, false);
		Method method = (anywhere != null) ? methodOf(beans, bean) : null;
		A onMethod = (method != null) ? AnnotatedElementUtils.findMergedAnnotation(method, type) : null;
		return (onMethod != null) ? onMethod : anywhere;
	}

	/** Returns the {@code @Bean} method that makes a bean, if one does. */
	public static @Nullable Method methodOf(ConfigurableListableBeanFactory beans, String bean) {
		return (beans.containsBeanDefinition(bean)
				&& beans.getMergedBeanDefinition(bean) instanceof RootBeanDefinition definition)
						? definition.getResolvedFactoryMethod() : null;
	}

}
