package dev.layeredconfig.autoconfigure;

import dev.layeredconfig.LayeredConfig;
import dev.layeredconfig.internal.live.LiveConfig;
import dev.layeredconfig.internal.live.Standalone;

import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.cloud.context.refresh.ContextRefresher;
import org.springframework.cloud.util.ConditionalOnBootstrapEnabled;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Lazy;
import org.springframework.context.annotation.Primary;
import org.springframework.context.annotation.Role;
import org.springframework.core.env.ConfigurableEnvironment;

/** Makes {@link LayeredConfig} a bean, and has Spring Cloud's refresh go through it. */
@AutoConfiguration(beforeName = "org.springframework.cloud.autoconfigure.RefreshAutoConfiguration")
@ConditionalOnBooleanProperty(name = "layered-config.enabled", matchIfMissing = true)
public final class LayeredConfigAutoConfiguration {

	static final String BEAN = "layeredConfig";

	LayeredConfigAutoConfiguration() {
	}

	/** Serves a context that no {@code SpringApplication} made. */
	@Bean
	static BeanFactoryPostProcessor layeredConfigFallback(ConfigurableApplicationContext context) {
		return (beans) -> {
			if (!BeforeImports.isAotProcessing() && !beans.containsSingleton(Wiring.BEAN)) {
				new Wiring(context, Standalone.adopt(context.getEnvironment())).postProcessBeanFactory(beans);
			}
		};
	}

	@Bean(BEAN)
	@Role(BeanDefinition.ROLE_INFRASTRUCTURE)
	static LiveConfig layeredConfig(ConfigurableEnvironment environment) {
		return Standalone.adopt(environment);
	}

	@Configuration(proxyBeanMethods = false)
	@ConditionalOnClass(ContextRefresher.class)
	@ConditionalOnBooleanProperty(name = "spring.cloud.refresh.enabled", matchIfMissing = true)
	static class Refresh {

		@Bean
		@Lazy(false)
		RefreshFollower layeredConfigRefreshFollower(ConfigurableApplicationContext context, LiveConfig config) {
			return new RefreshFollower(context, config);
		}

		@Bean
		@Lazy(false)
		@ConditionalOnBootstrapEnabled
		BootstrapReading layeredConfigBootstrapReading(ConfigurableApplicationContext context, LiveConfig config) {
			BootstrapReading reading = new BootstrapReading(context);
			config.pipeline().sources().files().alsoRead(reading);
			return reading;
		}

		@Bean
		@ConditionalOnMissingBean(ContextRefresher.class)
		@Primary
		ValidatingRefresher layeredConfigRefresher(ConfigurableApplicationContext context, RefreshFollower follower) {
			return new ValidatingRefresher(context, follower);
		}

	}

}
