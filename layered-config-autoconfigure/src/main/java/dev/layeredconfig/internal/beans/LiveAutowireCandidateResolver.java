package dev.layeredconfig.internal.beans;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;

import dev.layeredconfig.Live;
import org.jspecify.annotations.Nullable;

import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.BeanDefinitionHolder;
import org.springframework.beans.factory.config.DependencyDescriptor;
import org.springframework.beans.factory.support.AutowireCandidateResolver;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.context.annotation.ContextAnnotationAutowireCandidateResolver;
import org.springframework.core.ResolvableType;
import org.springframework.util.ClassUtils;

/**
 * Makes a record's {@link Live} injectable where {@code Live} is asked for, and nowhere
 * else, although it is a {@link Supplier} too. Each is a bean, except beside Spring Cloud
 * Function. That takes any {@code Supplier} bean for a function, and would publish the
 * record to a broker.
 */
final class LiveAutowireCandidateResolver extends ContextAnnotationAutowireCandidateResolver {

	private static final String FUNCTIONS = "org.springframework.cloud.function.context.FunctionCatalog";

	private static final String MARK = Live.class.getName();

	/** The handles that are not beans. */
	private final Map<Class<?>, Supplier<Live<?>>> lives;

	private LiveAutowireCandidateResolver(Map<Class<?>, Supplier<Live<?>>> lives) {
		this.lives = lives;
	}

	static void offer(DefaultListableBeanFactory beans, Map<Class<?>, Supplier<Live<?>>> offered) {
		Map<Class<?>, Supplier<Live<?>>> withoutBean = new HashMap<>();
		if (beans.getParentBeanFactory() instanceof DefaultListableBeanFactory parent
				&& parent.getAutowireCandidateResolver() instanceof LiveAutowireCandidateResolver inherited) {
			withoutBean.putAll(inherited.lives);
		}
		if (ClassUtils.isPresent(FUNCTIONS, beans.getBeanClassLoader())) {
			withoutBean.putAll(offered);
		}
		else {
			offered.forEach(
					(type, live) -> beans.registerBeanDefinition("live-" + type.getName(), definition(type, live)));
		}
		// An application's own resolver stays, unless nothing would be injectable without
		// ours.
		if (!withoutBean.isEmpty() || beans.getAutowireCandidateResolver()
			.getClass() == ContextAnnotationAutowireCandidateResolver.class) {
			beans.setAutowireCandidateResolver(new LiveAutowireCandidateResolver(withoutBean));
		}
	}

	private static BeanDefinition definition(Class<?> type, Supplier<Live<?>> live) {
		RootBeanDefinition definition = new RootBeanDefinition(Live.class, live::get);
		definition.setTargetType(ResolvableType.forClassWithGenerics(Live.class, type));
		definition.setLazyInit(true);
		definition.setRole(BeanDefinition.ROLE_INFRASTRUCTURE);
		// A look-up of one Supplier by type bypasses the resolver, but prefers any other
		// bean.
		definition.setFallback(true);
		definition.setAttribute(MARK, true);
		return definition;
	}

	@Override
	public boolean isAutowireCandidate(BeanDefinitionHolder holder, DependencyDescriptor descriptor) {
		return (!holder.getBeanDefinition().hasAttribute(MARK) || asksForLive(descriptor))
				&& super.isAutowireCandidate(holder, descriptor);
	}

	private static boolean asksForLive(DependencyDescriptor descriptor) {
		return descriptor.getResolvableType().toClass() == Live.class;
	}

	@Override
	public @Nullable Object getSuggestedValue(DependencyDescriptor descriptor) {
		Supplier<Live<?>> live = (!this.lives.isEmpty() && asksForLive(descriptor))
				? this.lives.get(descriptor.getResolvableType().getGeneric().toClass()) : null;
		return (live != null && !hasBean(descriptor.getResolvableType())) ? live.get()
				: super.getSuggestedValue(descriptor);
	}

	/** The application, or a test, may define its own. */
	private boolean hasBean(ResolvableType type) {
		return getBeanFactory() instanceof DefaultListableBeanFactory listable
				&& listable.getBeanNamesForType(type, true, false).length > 0;
	}

	@Override
	public AutowireCandidateResolver cloneIfNecessary() {
		return new LiveAutowireCandidateResolver(this.lives);
	}

}
