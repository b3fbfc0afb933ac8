package dev.layeredconfig.actuate;

import java.util.Map;
import java.util.Set;

import dev.layeredconfig.internal.application.ApplicationConfig;
import io.micrometer.core.instrument.binder.MeterBinder;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.actuate.autoconfigure.endpoint.condition.ConditionalOnAvailableEndpoint;
import org.springframework.boot.actuate.autoconfigure.endpoint.expose.EndpointExposure;
import org.springframework.boot.actuate.autoconfigure.info.ConditionalOnEnabledInfoContributor;
import org.springframework.boot.actuate.endpoint.Sanitizer;
import org.springframework.boot.actuate.endpoint.SanitizingFunction;
import org.springframework.boot.actuate.endpoint.Show;
import org.springframework.boot.actuate.endpoint.web.PathMappedEndpoints;
import org.springframework.boot.actuate.info.InfoContributor;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.health.autoconfigure.contributor.ConditionalOnEnabledHealthIndicator;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.core.env.Environment;
import org.springframework.web.server.WebFilter;
import org.springframework.web.servlet.mvc.method.annotation.RequestBodyAdvice;

/** Adds the configuration to whichever of the actuator's parts an application has. */
@AutoConfiguration(afterName = "dev.layeredconfig.autoconfigure.LayeredConfigAutoConfiguration",
		beforeName = "org.springframework.boot.health.autoconfigure.contributor.HealthContributorAutoConfiguration")
@ConditionalOnBean(ApplicationConfig.class)
public final class LayeredConfigActuatorAutoConfiguration {

	LayeredConfigActuatorAutoConfiguration() {
	}

	@Configuration(proxyBeanMethods = false)
	@ConditionalOnClass({ SanitizingFunction.class, ConditionalOnAvailableEndpoint.class })
	static class Endpoints {

		/** First, since the first function that changes a value decides. */
		@Bean
		@Order(Ordered.HIGHEST_PRECEDENCE)
		SanitizingFunction layeredConfigSecretMasking(ApplicationConfig config) {
			return new SecretSanitizingFunction(config);
		}

		@Bean
		@ConditionalOnEnabledInfoContributor("layered-config")
		InfoContributor layeredConfigInfoContributor(ApplicationConfig config) {
			return (info) -> info.withDetail("layeredConfig", Map.of("fingerprint", config.fingerprint()));
		}

		@Bean
		@ConditionalOnAvailableEndpoint
		LayersEndpoint layeredConfigEndpoint(ApplicationConfig config, Environment environment,
				ObjectProvider<SanitizingFunction> functions) {
			// Not a properties bean, so no reload or override can widen what is shown.
			Binder binder = Binder.get(environment);
			return new LayersEndpoint(config,
					binder.bind("management.endpoint.layers.show-values", Show.class).orElseGet(() -> Show.NEVER),
					binder.bind("management.endpoint.layers.roles", Bindable.setOf(String.class)).orElseGet(Set::of),
					new Sanitizer(functions.orderedStream()
						.filter((each) -> !(each instanceof SecretSanitizingFunction))
						.toList()));
		}

		@Bean
		@ConditionalOnAvailableEndpoint(exposure = EndpointExposure.WEB)
		LayersWebExtension layeredConfigWebExtension(LayersEndpoint endpoint) {
			return new LayersWebExtension(endpoint);
		}

	}

	@Configuration(proxyBeanMethods = false)
	@ConditionalOnClass({ ConditionalOnAvailableEndpoint.class, RequestBodyAdvice.class })
	@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
	@Conditional(WriteAccessCondition.class)
	static class ServletPlans {

		@Bean
		@ConditionalOnAvailableEndpoint(endpoint = LayersEndpoint.class, exposure = EndpointExposure.WEB)
		PlanRequestBodyAdvice layeredConfigPlanAdvice(ObjectProvider<PathMappedEndpoints> endpoints) {
			return new PlanRequestBodyAdvice(new PlanRequest(endpoints));
		}

	}

	@Configuration(proxyBeanMethods = false)
	@ConditionalOnClass({ ConditionalOnAvailableEndpoint.class, WebFilter.class })
	@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
	@Conditional(WriteAccessCondition.class)
	static class ReactivePlans {

		@Bean
		@ConditionalOnAvailableEndpoint(endpoint = LayersEndpoint.class, exposure = EndpointExposure.WEB)
		WebFilter layeredConfigPlanFilter(ObjectProvider<PathMappedEndpoints> endpoints) {
			return new PlanWebFilter(new PlanRequest(endpoints));
		}

	}

	@Configuration(proxyBeanMethods = false)
	@ConditionalOnClass(HealthIndicator.class)
	static class HealthDetails {

		@Bean
		@ConditionalOnEnabledHealthIndicator("layered-config")
		@ConditionalOnMissingBean(name = "layeredConfigHealthIndicator")
		HealthIndicator layeredConfigHealthIndicator(ApplicationConfig config) {
			return new ReloadHealthIndicator(config);
		}

	}

	@Configuration(proxyBeanMethods = false)
	@ConditionalOnClass(MeterBinder.class)
	static class Meters {

		@Bean
		MeterBinder layeredConfigMetrics(ApplicationConfig config) {
			return new ReloadMeterBinder(config);
		}

	}

}
