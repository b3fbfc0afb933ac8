package dev.layeredconfig.internal.follow;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

import javax.sql.DataSource;

import dev.layeredconfig.Follower;
import dev.layeredconfig.internal.settings.Settings;
import org.jspecify.annotations.Nullable;

import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.context.logging.LoggingApplicationListener;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.logging.LoggerGroups;
import org.springframework.boot.logging.LoggingSystem;
import org.springframework.boot.ssl.DefaultSslBundleRegistry;
import org.springframework.util.ClassUtils;

/** Gives one context's followers for the clients that Boot sets up. */
public final class BuiltInFollowers {

	/** The name of Boot's registry of SSL bundles. */
	public static final String SSL_BUNDLES = "sslBundleRegistry";

	private final ConfigurableListableBeanFactory beans;

	private final ClassLoader classLoader;

	private final Map<Class<?>, Follower> made = new HashMap<>();

	private final boolean hasHikari;

	private @Nullable HikariPools pools;

	public BuiltInFollowers(ConfigurableListableBeanFactory beans, ClassLoader classLoader) {
		this.beans = beans;
		this.classLoader = classLoader;
		this.hasHikari = ClassUtils.isPresent("com.zaxxer.hikari.util.Credentials", classLoader);
	}

	/**
	 * Returns the followers whose clients exist by now.
	 * @param running reads the values that the clients have
	 */
	public synchronized List<Follower> of(Binder running, Settings.Follow settings) {
		List<Follower> followers = new ArrayList<>();
		if (this.beans
			.getSingleton(LoggingApplicationListener.LOGGING_SYSTEM_BEAN_NAME) instanceof LoggingSystem logging
				&& this.beans
					.getSingleton(LoggingApplicationListener.LOGGER_GROUPS_BEAN_NAME) instanceof LoggerGroups groups) {
			followers.add(this.made.computeIfAbsent(LogLevelFollower.class,
					(type) -> new LogLevelFollower(logging, groups, running)));
		}
		if (settings.ssl() && this.beans.getSingleton(SSL_BUNDLES) instanceof DefaultSslBundleRegistry registry) {
			followers.add(this.made.computeIfAbsent(SslBundleFollower.class,
					(type) -> new SslBundleFollower(registry, this.classLoader)));
		}
		if (settings.datasource() && this.hasHikari) {
			this.pools = (this.pools != null) ? this.pools : new HikariPools(this.beans);
			followers.addAll(this.pools.followers(running));
		}
		return followers;
	}

	/** Tells whether a data source is a Hikari pool, or wraps one. */
	public boolean hasPool(DataSource source) {
		return this.hasHikari && HikariPools.hasPool(source);
	}

	public boolean isBundleWithoutUpdateHandler(String name) {
		return this.beans.getSingleton(SSL_BUNDLES) instanceof DefaultSslBundleRegistry registry
				&& BundleUpdateHandlers.areMissing(registry, name);
	}

}
