package dev.layeredconfig.autoconfigure;

import java.util.Set;

import dev.layeredconfig.internal.live.LiveConfig;

import org.springframework.cloud.context.environment.EnvironmentChangeEvent;
import org.springframework.cloud.context.scope.refresh.RefreshScope;
import org.springframework.context.ApplicationContext;

/**
 * Has JavaBean properties, log levels and {@code @RefreshScope} beans follow a change.
 */
final class RefreshFollower {

	private final ApplicationContext context;

	RefreshFollower(ApplicationContext context, LiveConfig config) {
		this.context = context;
		config.onChange(this::follow);
	}

	void follow(Set<String> keys) {
		this.context.publishEvent(new EnvironmentChangeEvent(this.context, keys));
		this.context.getBeanProvider(RefreshScope.class).ifUnique(RefreshScope::refreshAll);
	}

}
