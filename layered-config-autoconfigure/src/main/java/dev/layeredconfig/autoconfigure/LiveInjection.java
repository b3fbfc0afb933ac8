package dev.layeredconfig.autoconfigure;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

import dev.layeredconfig.Live;
import org.jspecify.annotations.Nullable;

import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.DependencyDescriptor;
import org.springframework.beans.factory.support.AutowireCandidateResolver;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.context.annotation.ContextAnnotationAutowireCandidateResolver;
import org.springframework.core.ResolvableType;
import org.springframework.util.ClassUtils;

/**
 * Makes a record's {@link Live} injectable. That is a bean, except beside Spring Cloud
 * Function, which takes any {@code Supplier} bean for a function: it would publish the
 * record to a broker or over HTTP, and no longer find the application's own function.
 */
final class LiveInjection extends ContextAnnotationAutowireCandidateResolver {

	private static final String FUNCTIONS = "org.springframework.cloud.function.context.FunctionCatalog";

	private final Map<Class<?>, Supplier<Live<?>>> lives = new ConcurrentHashMap<>();

	private LiveInjection() {
	}

	static void offer(DefaultListableBeanFactory beans, Class<?> type, Supplier<Live<?>> live) {
		if (ClassUtils.isPresent(FUNCTIONS, beans.getBeanClassLoader())) {
			of(beans).lives.put(type, live);
			return;
		}
		RootBeanDefinition definition = new RootBeanDefinition(Live.class, live::get);
		definition.setTargetType(ResolvableType.forClassWithGenerics(Live.class, type));
		definition.setLazyInit(true);
		definition.setRole(BeanDefinition.ROLE_INFRASTRUCTURE);
		beans.registerBeanDefinition("live-" + type.getName(), definition);
	}

	/** Lets a context inject what its parent can, as it would the parent's beans. */
	static void inherit(DefaultListableBeanFactory beans) {
		if (beans.getParentBeanFactory() instanceof DefaultListableBeanFactory parent
				&& parent.getAutowireCandidateResolver() instanceof LiveInjection above) {
			of(beans).lives.putAll(above.lives);
		}
	}

	private static LiveInjection of(DefaultListableBeanFactory beans) {
		if (beans.getAutowireCandidateResolver() instanceof LiveInjection installed) {
			return installed;
		}
		LiveInjection injection = new LiveInjection();
		beans.setAutowireCandidateResolver(injection);
		return injection;
	}

	@Override
	public @Nullable Object getSuggestedValue(DependencyDescriptor descriptor) {
		Supplier<Live<?>> live = (descriptor.getDependencyType() == Live.class)
				? this.lives.get(descriptor.getResolvableType().getGeneric().toClass()) : null;
		return (live != null && !hasBean(descriptor.getResolvableType())) ? live.get()
				: super.getSuggestedValue(descriptor);
	}

	/** The application, or a test, may define its own. */
	private boolean hasBean(ResolvableType type) {
		BeanFactory beans = getBeanFactory();
		return beans instanceof DefaultListableBeanFactory listable
				&& listable.getBeanNamesForType(type, true, false).length > 0;
	}

	@Override
	public AutowireCandidateResolver cloneIfNecessary() {
		LiveInjection clone = new LiveInjection();
		clone.lives.putAll(this.lives);
		return clone;
	}

}
