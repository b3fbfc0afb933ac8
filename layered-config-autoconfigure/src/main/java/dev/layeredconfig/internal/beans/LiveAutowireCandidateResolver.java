package dev.layeredconfig.internal.beans;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;

import dev.layeredconfig.InvalidConfigException;
import dev.layeredconfig.Live;
import dev.layeredconfig.Problem;
import org.jspecify.annotations.Nullable;

import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.NoSuchBeanDefinitionException;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.BeanDefinitionHolder;
import org.springframework.beans.factory.config.DependencyDescriptor;
import org.springframework.beans.factory.support.AutowireCandidateResolver;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.context.annotation.ContextAnnotationAutowireCandidateResolver;
import org.springframework.core.ResolvableType;
import org.springframework.util.ClassUtils;

/**
 * Makes a properties type's {@link Live} injectable where {@code Live} is asked for, and
 * nowhere else, although it is a {@link Supplier} too. A record's is a bean, except
 * beside Spring Cloud Function. That takes any {@code Supplier} bean for a function, and
 * would publish the record to a broker.
 */
final class LiveAutowireCandidateResolver extends ContextAnnotationAutowireCandidateResolver {

	private static final String FUNCTIONS = "org.springframework.cloud.function.context.FunctionCatalog";

	private static final String MARK = Live.class.getName();

	/** The handles that are not beans. */
	private final Map<Class<?>, Supplier<Live<?>>> lives;

	/** Gives the handle of any other properties class, or null. */
	private final Function<Class<?>, @Nullable Live<?>> others;

	private LiveAutowireCandidateResolver(Map<Class<?>, Supplier<Live<?>>> lives,
			Function<Class<?>, @Nullable Live<?>> others) {
		this.lives = lives;
		this.others = others;
	}

	static void offer(DefaultListableBeanFactory beans, Map<Class<?>, Supplier<Live<?>>> offered,
			Function<Class<?>, @Nullable Live<?>> others) {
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
			beans.setAutowireCandidateResolver(new LiveAutowireCandidateResolver(withoutBean, others));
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
		Class<?> type = asksForLive(descriptor) ? descriptor.getResolvableType().getGeneric().toClass() : Object.class;
		if (type == Object.class || hasBean(descriptor.getResolvableType())) {
			return super.getSuggestedValue(descriptor);
		}
		Supplier<Live<?>> known = this.lives.get(type);
		Live<?> live = (known != null) ? known.get() : this.others.apply(type);
		if (live == null && isRequired(descriptor)
				&& !ObjectProvider.class.isAssignableFrom(descriptor.getDeclaredType())) {
			throw unregistered(type, descriptor.getResolvableType());
		}
		return live;
	}

	private static NoSuchBeanDefinitionException unregistered(Class<?> type, ResolvableType live) {
		String name = type.getSimpleName();
		String fix = type.isAnnotationPresent(ConfigurationProperties.class)
				? "add @EnableConfigurationProperties(" + name
						+ ".class) to a configuration class, or to the test if it is a slice such as @WebMvcTest"
				: "put @ConfigurationProperties on it, and add @EnableConfigurationProperties(" + name + ".class)";
		String message = "Live<" + name + "> is injected, but " + name + " is not registered; " + fix;
		NoSuchBeanDefinitionException failure = new NoSuchBeanDefinitionException(live, message);
		failure.initCause(
				new InvalidConfigException(List.of(new Problem(Problem.Kind.MISSING, type.getName(), null, message))));
		return failure;
	}

	/** The application, or a test, may define its own. */
	private boolean hasBean(ResolvableType type) {
		return getBeanFactory() instanceof DefaultListableBeanFactory listable
				&& BeanFactoryUtils.beanNamesForTypeIncludingAncestors(listable, type, true, false).length > 0;
	}

	@Override
	public AutowireCandidateResolver cloneIfNecessary() {
		return new LiveAutowireCandidateResolver(this.lives, this.others);
	}

}
