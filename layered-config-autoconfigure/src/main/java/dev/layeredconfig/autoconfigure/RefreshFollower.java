package dev.layeredconfig.autoconfigure;

import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;

import dev.layeredconfig.Reload;
import dev.layeredconfig.Subscription;
import dev.layeredconfig.internal.live.LiveConfig;
import dev.layeredconfig.internal.stack.Names;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.cloud.context.environment.EnvironmentChangeEvent;
import org.springframework.cloud.context.properties.ConfigurationPropertiesRebinder;
import org.springframework.cloud.context.scope.refresh.RefreshScope;
import org.springframework.context.ApplicationContext;

/**
 * Has JavaBean properties, log levels and {@code @RefreshScope} beans follow a change.
 */
final class RefreshFollower {

	private final ApplicationContext context;

	private final LiveConfig config;

	private final Map<String, Optional<String>> prefixes = new ConcurrentHashMap<>();

	/** The thread whose change Spring Cloud asked for, and which follows it in full. */
	private final ThreadLocal<Boolean> refreshing = ThreadLocal.withInitial(() -> false);

	RefreshFollower(ApplicationContext context, LiveConfig config) {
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
		NavigableSet<String> changed = keys.stream().map(Names::squash).collect(Collectors.toCollection(TreeSet::new));
		try {
			for (ConfigurationPropertiesRebinder rebinder : this.context
				.getBeansOfType(ConfigurationPropertiesRebinder.class)
				.values()) {
				for (String bean : rebinder.getBeanNames()) {
					String prefix = this.prefixes.computeIfAbsent(bean, this::prefix).orElse(null);
					if (prefix != null && Objects.requireNonNullElse(changed.ceiling(prefix), "").startsWith(prefix)) {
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
	private Optional<String> prefix(String bean) {
		Class<?> type = this.context.containsBean(bean) ? this.context.getType(bean) : null;
		if (type == null || type.isRecord()) {
			return Optional.empty();
		}
		ConfigurationProperties properties = this.context.findAnnotationOnBean(bean, ConfigurationProperties.class);
		return Optional.of((properties != null) ? Names.squash(properties.prefix()) : "");
	}

	private void announce(Object source, Set<String> keys) {
		this.context.publishEvent(new EnvironmentChangeEvent(source, keys));
		this.context.getBeansOfType(RefreshScope.class).values().forEach(RefreshScope::refreshAll);
	}

}
