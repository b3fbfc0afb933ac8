package dev.layeredconfig.internal.command;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

import dev.layeredconfig.internal.boot.BootSourceNames;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.context.event.ApplicationEnvironmentPreparedEvent;
import org.springframework.boot.context.logging.LoggingApplicationListener;
import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.boot.logging.LogFile;
import org.springframework.boot.logging.LoggingSystem;
import org.springframework.context.ApplicationContextInitializer;
import org.springframework.context.ApplicationListener;
import org.springframework.core.Ordered;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.MutablePropertySources;
import org.springframework.core.env.PropertySource;
import org.springframework.core.env.StandardEnvironment;

/**
 * Starts an application once more, with other profiles, as far as a command goes. Only a
 * real start finds all that depends on profiles, such as a {@code @PropertySource}, or a
 * properties type that makes a key secret. It remembers all that the first start is about
 * to change.
 */
final class SecondStart {

	private static final String PROFILES = "--spring.profiles.active";

	private final SpringApplication application;

	private final List<String> args;

	private final StandardEnvironment environment = new StandardEnvironment();

	private final List<ApplicationListener<?>> listeners;

	private final List<ApplicationContextInitializer<?>> initializers;

	private final Set<String> sources;

	private final @Nullable WebApplicationType webType;

	private final Set<Object> systemProperties = Set.copyOf(System.getProperties().keySet());

	SecondStart(SpringApplication application, String[] args, ConfigurableEnvironment untouched) {
		this.application = application;
		this.args = List.of(args);
		this.listeners = List.copyOf(application.getListeners());
		this.initializers = List.copyOf(application.getInitializers());
		this.sources = new LinkedHashSet<>(application.getSources());
		this.webType = application.getWebApplicationType();
		MutablePropertySources copy = this.environment.getPropertySources();
		copy.stream().map(PropertySource::getName).toList().forEach(copy::remove);
		for (PropertySource<?> source : untouched.getPropertySources()) {
			if (source != BootSourceNames.argumentsOf(untouched)
					&& !ConfigurationPropertySources.isAttachedConfigurationPropertySource(source)) {
				copy.addLast(source);
			}
		}
		// These are the profiles that code has set, unless a source names some.
		if (!untouched.containsProperty("spring.profiles.active")) {
			this.environment.setActiveProfiles(untouched.getActiveProfiles());
		}
		if (!untouched.containsProperty("spring.profiles.default")) {
			this.environment.setDefaultProfiles(untouched.getDefaultProfiles());
		}
	}

	void run(List<String> profiles, Command command) {
		// The first start has exported LOG_PATH and the like, which placeholders may use.
		System.getProperties().keySet().retainAll(this.systemProperties);
		this.application.setEnvironment(this.environment);
		this.application.setListeners(this.listeners.stream()
			.<ApplicationListener<?>>map((listener) -> (listener instanceof LoggingApplicationListener logging)
					? new LoggingPropertiesApplicationListener(logging.getOrder()) : listener)
			.toList());
		this.application.setInitializers(this.initializers);
		this.application.setSources(this.sources);
		if (this.webType != null) {
			this.application.setWebApplicationType(this.webType);
		}
		this.application.addBootstrapRegistryInitializer(command::registerIn);
		this.application.run(Stream
			.concat(Stream.of(PROFILES + "=" + String.join(",", profiles)),
					this.args.stream().filter((arg) -> !arg.split("[=\\[]", 2)[0].equals(PROFILES)))
			.toArray(String[]::new));
	}

	/**
	 * Exports the system properties that Boot's logging does, without opening the other
	 * profiles' log files.
	 */
	private record LoggingPropertiesApplicationListener(
			int order) implements ApplicationListener<ApplicationEnvironmentPreparedEvent>, Ordered {

		@Override
		public int getOrder() {
			return this.order;
		}

		@Override
		public void onApplicationEvent(ApplicationEnvironmentPreparedEvent event) {
			LoggingSystem.get(event.getSpringApplication().getClassLoader())
				.getSystemProperties(event.getEnvironment())
				.apply(LogFile.get(event.getEnvironment()));
		}

	}

}
