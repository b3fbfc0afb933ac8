package dev.layeredconfig.internal.cloud;

import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

import dev.layeredconfig.Reload;
import dev.layeredconfig.Subscription;
import dev.layeredconfig.internal.application.ApplicationConfig;
import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.key.KeySet;
import dev.layeredconfig.internal.schema.OurAnnotations;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.cloud.context.environment.EnvironmentChangeEvent;
import org.springframework.cloud.context.properties.ConfigurationPropertiesRebinder;
import org.springframework.cloud.context.scope.refresh.RefreshScope;
import org.springframework.context.ApplicationContext;

/**
 * Has Spring Cloud rebind JavaBeans, set log levels and renew {@code @RefreshScope} beans
 * after a change.
 */
public final class RefreshFollower {

	private final ApplicationContext context;

	private final ApplicationConfig config;

	private final Map<String, Optional<Key>> prefixes = new ConcurrentHashMap<>();

	/**
	 * Set during a refresh that Spring Cloud asked for, which rebinds every bean
	 * afterwards.
	 */
	private final ThreadLocal<Boolean> refreshing = ThreadLocal.withInitial(() -> false);

	public RefreshFollower(ApplicationContext context, ApplicationConfig config) {
		this.context = context;
		this.config = config;
		config.onChange((keys) -> {
			if (!this.refreshing.get()) {
				follow(keys);
			}
		});
	}

	/** Reloads, and rebinds every bean even if nothing changed, as Spring Cloud does. */
	Reload refresh() {
		this.refreshing.set(true);
		Reload reload;
		try {
			reload = this.config.refresh();
		}
		finally {
			this.refreshing.remove();
		}
		if (reload.applied()) {
			try (Subscription hidden = this.config.scopes().suspend()) {
				announce(this.context, reload.changedKeys());
			}
		}
		return reload;
	}

	private void follow(Set<String> keys) {
		KeySet changed = new KeySet(keys.stream().map(Key::of).toList());
		try {
			for (ConfigurationPropertiesRebinder rebinder : this.context
				.getBeansOfType(ConfigurationPropertiesRebinder.class)
				.values()) {
				for (String bean : rebinder.getBeanNames()) {
					if (this.prefixes.computeIfAbsent(bean, this::prefix)
						.filter(changed::hasKeyAtOrBelow)
						.isPresent()) {
						rebinder.rebind(bean);
					}
				}
			}
		}
		finally {
			// An event from the context would have Spring Cloud rebind all the other
			// beans too.
			announce(this.config, keys);
		}
	}

	/** Gives nothing for a record, which cannot be rebound. */
	private Optional<Key> prefix(String bean) {
		Class<?> type = this.context.containsBean(bean) ? this.context.getType(bean) : null;
		if (type == null || type.isRecord()) {
			return Optional.empty();
		}
		ConfigurationProperties properties = this.context.findAnnotationOnBean(bean, ConfigurationProperties.class);
		// An annotation of ours may read a key outside the prefix.
		return Optional
			.of((properties != null && !OurAnnotations.areWithin(type)) ? Key.of(properties.prefix()) : Key.EMPTY);
	}

	private void announce(Object source, Set<String> keys) {
		this.context.publishEvent(new EnvironmentChangeEvent(source, keys));
		this.context.getBeansOfType(RefreshScope.class).values().forEach(RefreshScope::refreshAll);
	}

}
