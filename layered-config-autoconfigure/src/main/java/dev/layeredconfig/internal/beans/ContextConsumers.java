package dev.layeredconfig.internal.beans;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

import javax.sql.DataSource;

import dev.layeredconfig.Follower;
import dev.layeredconfig.internal.follow.BuiltInFollowers;
import dev.layeredconfig.internal.pipeline.ApplicationBeans;
import dev.layeredconfig.internal.pipeline.Consumers;
import dev.layeredconfig.internal.schema.OurAnnotations;
import dev.layeredconfig.internal.schema.Schema;
import dev.layeredconfig.internal.settings.Settings;
import org.jspecify.annotations.Nullable;

import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.context.ConfigurableApplicationContext;

/** Tells from one context's beans, and what depends on them, where a change ends up. */
final class ContextConsumers implements Consumers {

	private static final String HIKARI_CONFIG = "com.zaxxer.hikari.HikariConfig";

	private final ConfigurableApplicationContext context;

	private final ConfigurableListableBeanFactory beans;

	private final ApplicationBeans found;

	private final Function<Schema, @Nullable String> beanNames;

	private final Consumers outer;

	private final BuiltInFollowers builtIn;

	/**
	 * Describes a context.
	 * @param outer the consumers of a parent context with the same configuration
	 */
	ContextConsumers(ConfigurableApplicationContext context, ConfigurableListableBeanFactory beans,
			ApplicationBeans found, Function<Schema, @Nullable String> beanNames, Consumers outer,
			ClassLoader classLoader) {
		this.context = context;
		this.beans = beans;
		this.found = found;
		this.beanNames = beanNames;
		this.outer = outer;
		this.builtIn = new BuiltInFollowers(this.beans, classLoader);
	}

	@Override
	public List<Follower> followers(Binder running, Settings.Follow settings) {
		List<Follower> followers = new ArrayList<>(this.outer.followers(running, settings));
		if (this.context.isActive()) {
			followers.addAll(this.found.hasOptedIn() ? this.builtIn.of(running, settings) : List.of());
			this.beans.getBeanProvider(Follower.class)
				.orderedStream()
				.filter((follower) -> followers.stream().noneMatch((known) -> known == follower))
				.forEach(followers::add);
		}
		return followers;
	}

	@Override
	public boolean rebindsJavaBeans() {
		return this.beans.containsBean("layeredConfigRefreshFollower")
				&& this.beans.containsBean("configurationPropertiesRebinder");
	}

	/** Spring Cloud never rebinds a pool, and Boot's beans copy their properties. */
	@Override
	public boolean isBoundOnce(Schema type) {
		String name = this.beanNames.apply(type);
		if (name == null) {
			return this.outer.isBoundOnce(type);
		}
		boolean rebound = rebindsJavaBeans() && !this.found.isSprings(type) && !OurAnnotations.isSprings(type.type())
				&& !DataSource.class.isAssignableFrom(type.type()) && !type.type().getName().equals(HIKARI_CONFIG);
		return isPlainSingleton(name) && ((type.creation() != Schema.Creation.BOUND_CONSTRUCTOR && !rebound)
				|| singletonsGiven(name).anyMatch(DataSource.class::isInstance));
	}

	@Override
	public boolean isInjectedIntoASingleton(Schema type) {
		return singletonsGiven(this.beanNames.apply(type)).findAny().isPresent()
				|| this.outer.isInjectedIntoASingleton(type);
	}

	@Override
	public boolean feedsAnotherDataSource(Schema type) {
		return !DataSource.class.isAssignableFrom(type.type()) && singletonsGiven(this.beanNames.apply(type))
			.anyMatch((bean) -> bean instanceof DataSource source && !this.builtIn.hasPool(source));
	}

	@Override
	public boolean isPlainSingleton(String bean) {
		return this.beans.containsSingleton(bean);
	}

	@Override
	public boolean keepsOldBundle(String name, boolean served) {
		return this.builtIn.isBundleWithoutUpdateHandler(name)
				&& ((served && this.found.startsWebServer()) || singletonsGiven(BuiltInFollowers.SSL_BUNDLES)
					.anyMatch((bean) -> !bean.getClass().getName().startsWith("org.springframework.boot.")));
	}

	private Stream<Object> singletonsGiven(@Nullable String bean) {
		return Stream.ofNullable(bean)
			.flatMap((name) -> Arrays.stream(this.beans.getDependentBeans(name)))
			.filter(this::isPlainSingleton)
			.flatMap((name) -> Stream.ofNullable(this.beans.getSingleton(name)));
	}

}
