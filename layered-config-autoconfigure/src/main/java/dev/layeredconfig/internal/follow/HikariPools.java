package dev.layeredconfig.internal.follow;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

import javax.sql.DataSource;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import dev.layeredconfig.Follower;
import dev.layeredconfig.internal.schema.BeanAnnotations;
import org.jspecify.annotations.Nullable;

import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.aop.scope.ScopedObject;
import org.springframework.beans.BeanWrapper;
import org.springframework.beans.BeanWrapperImpl;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.util.ClassUtils;

/** Finds the Hikari pools among the singletons, and the keys that each was made from. */
final class HikariPools {

	private static final String PROPERTIES = "org.springframework.boot.jdbc.autoconfigure.DataSourceProperties";

	private final ConfigurableListableBeanFactory beans;

	private final Map<HikariDataSource, Follower> followers = new IdentityHashMap<>();

	HikariPools(ConfigurableListableBeanFactory beans) {
		this.beans = beans;
	}

	/**
	 * Returns a follower for each pool.
	 * @param running reads the values that the pools have
	 */
	List<Follower> followers(Binder running) {
		Map<HikariDataSource, List<String>> names = new LinkedHashMap<>();
		for (String name : this.beans.getBeanNamesForType(DataSource.class, false, false)) {
			if (this.beans.containsSingleton(name) && this.beans.getBean(name) instanceof DataSource bean) {
				poolsIn(bean, 0)
					.forEach((pool) -> names.computeIfAbsent(pool, (absent) -> new ArrayList<>()).add(name));
			}
		}
		names.forEach((pool, beanNames) -> this.followers.computeIfAbsent(pool,
				(absent) -> new HikariPoolFollower(pool, keysOf(pool, beanNames, running), running)));
		return names.keySet().stream().map(this.followers::get).filter(Objects::nonNull).toList();
	}

	static boolean hasPool(DataSource source) {
		return poolsIn(source, 0).findAny().isPresent();
	}

	/** A refresh-scoped pool is made anew by Spring Cloud. */
	private static Stream<HikariDataSource> poolsIn(@Nullable Object source, int depth) {
		if (!(source instanceof DataSource wrapper) || source instanceof ScopedObject || depth > 8) {
			return Stream.empty();
		}
		Object target = AopProxyUtils.getSingletonTarget(source);
		if (target != null) {
			return poolsIn(target, depth + 1);
		}
		// Spring's own wrappers are looked into without their routing or their code.
		BeanWrapper properties = new BeanWrapperImpl(source);
		if (properties.isReadableProperty("resolvedDataSources")
				&& properties.getPropertyValue("resolvedDataSources") instanceof Map<?, ?> routes) {
			return Stream
				.concat(routes.values().stream(),
						Stream.ofNullable(properties.getPropertyValue("resolvedDefaultDataSource")))
				.flatMap((route) -> poolsIn(route, depth + 1));
		}
		if (properties.isReadableProperty("targetDataSource")) {
			return poolsIn(properties.getPropertyValue("targetDataSource"), depth + 1);
		}
		try {
			return wrapper.isWrapperFor(HikariDataSource.class) ? Stream.of(wrapper.unwrap(HikariDataSource.class))
					: Stream.empty();
		}
		catch (SQLException | RuntimeException ex) {
			return Stream.empty();
		}
	}

	private PoolKeys keysOf(HikariDataSource pool, List<String> beanNames, Binder running) {
		List<String> injected = beanNames.stream()
			.flatMap((name) -> Arrays.stream(this.beans.getDependenciesForBean(name)))
			.toList();
		// The innermost bean is the one whose setters Boot has called.
		Stream<String> innermostFirst = beanNames.stream()
			.sorted(Comparator.comparing(
					(name) -> Arrays.stream(this.beans.getDependenciesForBean(name)).anyMatch(beanNames::contains)));
		String own = Stream.concat(innermostFirst, injected.stream().filter((name) -> isCopiedInto(pool, name)))
			.map(this::prefixOf)
			.filter(Objects::nonNull)
			.findFirst()
			.orElse(null);
		List<String> alike = connectionPropertiesBeans().filter((name) -> describes(name, pool, own, running)).toList();
		// A pool with an address of its own agrees with any bean, so that proves nothing.
		boolean mustBeInjected = new PoolKeys(own, null).url(running) != null
				|| alike.stream().anyMatch(injected::contains);
		List<String> sure = alike.stream().filter((name) -> !mustBeInjected || injected.contains(name)).toList();
		return new PoolKeys(own, (sure.size() == 1) ? prefixOf(sure.get(0)) : null);
	}

	/** Tells whether a bean is the argument of {@code new HikariDataSource(config)}. */
	private boolean isCopiedInto(HikariDataSource pool, String bean) {
		return this.beans.getSingleton(bean) instanceof HikariConfig config && !(config instanceof DataSource)
				&& Objects.equals(config.getPoolName(), pool.getPoolName());
	}

	private Stream<String> connectionPropertiesBeans() {
		ClassLoader loader = this.beans.getBeanClassLoader();
		return ClassUtils.isPresent(PROPERTIES, loader)
				? Arrays.stream(
						this.beans.getBeanNamesForType(ClassUtils.resolveClassName(PROPERTIES, loader), false, false))
				: Stream.empty();
	}

	/**
	 * Tells whether a pool has the address and login below a bean's prefix. It has not if
	 * they come from elsewhere, such as a service connection. An embedded database needs
	 * no address.
	 */
	private boolean describes(String bean, HikariDataSource pool, @Nullable String own, Binder running) {
		String prefix = prefixOf(bean);
		PoolKeys keys = new PoolKeys(own, prefix);
		String url = keys.url(running);
		String user = keys.login(running, PoolKeys.USERNAME);
		String password = keys.login(running, PoolKeys.PASSWORD);
		return prefix != null && ((url != null) ? url.equals(pool.getJdbcUrl()) : user != null)
				&& (user == null || user.equals(pool.getUsername()))
				&& (password == null || password.equals(pool.getPassword()));
	}

	private @Nullable String prefixOf(String bean) {
		ConfigurationProperties found = BeanAnnotations.find(this.beans, bean, ConfigurationProperties.class);
		return (found != null) ? found.prefix() : null;
	}

}
