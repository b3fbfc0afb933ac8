package dev.layeredconfig.autoconfigure;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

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
record BootstrapReading(ConfigurableApplicationContext context) implements UnaryOperator<List<PropertySource<?>>> {

	/** The other sources of the throw-away application describe that application. */
	private static final List<String> WANTED = List.of("bootstrapProperties", "decrypted", "Config resource ",
			"Config tree ", "applicationConfig: ", "Imported ");

	@Override
	public List<PropertySource<?>> apply(List<PropertySource<?>> sources) {
		ConfigurableEnvironment copy = new AbstractEnvironment() {
		};
		sources.forEach(copy.getPropertySources()::addLast);
		copy.setActiveProfiles(this.context.getEnvironment().getActiveProfiles());
		copy.setDefaultProfiles(this.context.getEnvironment().getDefaultProfiles());
		GenericApplicationContext stand = new GenericApplicationContext();
		stand.setEnvironment(copy);
		new Refresher(stand, this.context.getBeanProvider(RefreshProperties.class).getIfUnique(RefreshProperties::new))
			.updateEnvironment();
		return copy.getPropertySources()
			.stream()
			.flatMap((source) -> WANTED.stream().anyMatch(source.getName()::startsWith) ? Stream.of(source)
					: sources.stream().filter(source::equals))
			.toList();
	}

	private static final class Refresher extends LegacyContextRefresher {

		Refresher(ConfigurableApplicationContext context, RefreshProperties properties) {
			super(context, new RefreshScope(), properties);
		}

		@Override
		protected void updateEnvironment() {
			super.updateEnvironment();
		}

	}

}
