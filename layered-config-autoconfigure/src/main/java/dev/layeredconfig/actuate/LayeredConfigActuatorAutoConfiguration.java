package dev.layeredconfig.actuate;

import dev.layeredconfig.internal.live.LiveConfig;

import org.springframework.boot.actuate.endpoint.SanitizingFunction;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Bean;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;

/** Adds the configuration to whichever of the actuator's parts an application has. */
@AutoConfiguration(afterName = "dev.layeredconfig.autoconfigure.LayeredConfigAutoConfiguration")
@ConditionalOnClass(SanitizingFunction.class)
@ConditionalOnBean(LiveConfig.class)
public final class LayeredConfigActuatorAutoConfiguration {

	LayeredConfigActuatorAutoConfiguration() {
	}

	/** First, since the first function that changes a value decides. */
	@Bean
	@Order(Ordered.HIGHEST_PRECEDENCE)
	SanitizingFunction layeredConfigSecretMasking(LiveConfig config) {
		return new SecretMasking(config);
	}

}
