package dev.layeredconfig.autoconfigure;

import dev.layeredconfig.LayeredConfig;
import dev.layeredconfig.internal.application.ApplicationConfig;
import dev.layeredconfig.internal.beans.WiringBeanFactoryPostProcessor;
import dev.layeredconfig.internal.boot.EnvironmentSetup;
import dev.layeredconfig.internal.boot.EnvironmentSources;
import dev.layeredconfig.internal.cloud.BootstrapReading;
import dev.layeredconfig.internal.cloud.RefreshFollower;
import dev.layeredconfig.internal.cloud.ValidatingContextRefresher;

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

	LayeredConfigAutoConfiguration() {
	}

	/** Serves a context that no {@code SpringApplication} made. */
	@Bean
	static BeanFactoryPostProcessor layeredConfigFallback(ConfigurableApplicationContext context) {
		return (beans) -> {
			if (!ImportSupportEnvironmentPostProcessor.isAotProcessing()) {
				new WiringBeanFactoryPostProcessor(context, EnvironmentSetup.adopt(context.getEnvironment()))
					.postProcessBeanFactory(beans);
			}
		};
	}

	@Bean(WiringBeanFactoryPostProcessor.CONFIG_BEAN)
	@Role(BeanDefinition.ROLE_INFRASTRUCTURE)
	static ApplicationConfig layeredConfig(ConfigurableEnvironment environment) {
		return EnvironmentSetup.adopt(environment);
	}

	@Configuration(proxyBeanMethods = false)
	@ConditionalOnClass(ContextRefresher.class)
	@ConditionalOnBooleanProperty(name = "spring.cloud.refresh.enabled", matchIfMissing = true)
	static class Refresh {

		@Bean
		@Lazy(false)
		RefreshFollower layeredConfigRefreshFollower(ConfigurableApplicationContext context, ApplicationConfig config) {
			return new RefreshFollower(context, config);
		}

		@Bean
		@Lazy(false)
		@ConditionalOnBootstrapEnabled
		BootstrapReading layeredConfigBootstrapReading(ConfigurableApplicationContext context,
				ApplicationConfig config) {
			BootstrapReading reading = new BootstrapReading(context);
			((EnvironmentSources) config.base()).files().alsoRead(reading);
			return reading;
		}

		@Bean
		@ConditionalOnMissingBean(ContextRefresher.class)
		@Primary
		ValidatingContextRefresher layeredConfigRefresher(ConfigurableApplicationContext context,
				RefreshFollower follower) {
			return new ValidatingContextRefresher(context, follower);
		}

	}

}
