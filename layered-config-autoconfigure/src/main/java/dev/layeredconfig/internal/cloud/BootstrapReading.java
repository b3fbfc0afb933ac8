package dev.layeredconfig.internal.cloud;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

import dev.layeredconfig.internal.boot.BootSourceNames;

import org.springframework.cloud.autoconfigure.RefreshAutoConfiguration.RefreshProperties;
import org.springframework.cloud.context.refresh.LegacyContextRefresher;
import org.springframework.cloud.context.scope.refresh.RefreshScope;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.core.env.AbstractEnvironment;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.PropertySource;

/**
 * Reads again what Spring Cloud's bootstrap context gave: {@code bootstrap.yml} and the
 * property source locators. Spring Cloud's own refresher does the work, but on a copy of
 * the environment, so that the result is validated before anything sees it.
 */
public record BootstrapReading(
		ConfigurableApplicationContext context) implements UnaryOperator<List<PropertySource<?>>> {

	@Override
	public List<PropertySource<?>> apply(List<PropertySource<?>> sources) {
		ConfigurableEnvironment copy = new AbstractEnvironment() {
		};
		sources.forEach(copy.getPropertySources()::addLast);
		copy.setActiveProfiles(this.context.getEnvironment().getActiveProfiles());
		copy.setDefaultProfiles(this.context.getEnvironment().getDefaultProfiles());
		GenericApplicationContext standIn = new GenericApplicationContext();
		standIn.setEnvironment(copy);
		new CopyContextRefresher(standIn,
				this.context.getBeanProvider(RefreshProperties.class).getIfUnique(RefreshProperties::new))
			.updateEnvironment();
		return copy.getPropertySources()
			.stream()
			.flatMap((source) -> BootSourceNames.isFromBootstrap(source.getName()) ? Stream.of(source)
					: sources.stream().filter(source::equals))
			.toList();
	}

	private static final class CopyContextRefresher extends LegacyContextRefresher {

		CopyContextRefresher(ConfigurableApplicationContext context, RefreshProperties properties) {
			super(context, new RefreshScope(), properties);
		}

		@Override
		protected void updateEnvironment() {
			super.updateEnvironment();
		}

	}

}
