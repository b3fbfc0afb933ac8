package dev.layeredconfig.autoconfigure;

import java.util.Map;

import dev.layeredconfig.LayeredConfig;
import dev.layeredconfig.internal.boot.BootSourceNames;
import dev.layeredconfig.internal.boot.EnvironmentSetup;
import dev.layeredconfig.internal.boot.EnvironmentSources;
import dev.layeredconfig.internal.boot.ScopePropertySource;
import dev.layeredconfig.internal.command.Command;

import org.springframework.boot.EnvironmentPostProcessor;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.bootstrap.ConfigurableBootstrapContext;
import org.springframework.boot.context.config.ConfigDataEnvironmentPostProcessor;
import org.springframework.boot.context.event.ApplicationFailedEvent;
import org.springframework.boot.logging.DeferredLogFactory;
import org.springframework.context.aot.AbstractAotProcessor;
import org.springframework.context.event.ContextRefreshedEvent;
import org.springframework.core.Ordered;
import org.springframework.core.SpringProperties;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.MapPropertySource;

/**
 * Prepares for loading before Boot reads its files, since an import may be a layer.
 */
final class ImportSupportEnvironmentPostProcessor implements EnvironmentPostProcessor, Ordered {

	private final DeferredLogFactory logs;

	private final ConfigurableBootstrapContext bootstrap;

	ImportSupportEnvironmentPostProcessor(DeferredLogFactory logs, ConfigurableBootstrapContext bootstrap) {
		this.logs = logs;
		this.bootstrap = bootstrap;
	}

	/** Tells whether this is the build, which must read no source. */
	static boolean isAotProcessing() {
		return SpringProperties.getFlag(AbstractAotProcessor.AOT_PROCESSING);
	}

	/**
	 * Tells whether an environment still needs a configuration. Spring Cloud's bootstrap
	 * application gets none.
	 */
	static boolean isOurs(ConfigurableEnvironment environment) {
		return !isAotProcessing() && ScopePropertySource.configOf(environment) == null
				&& !BootSourceNames.isBootstrap(environment);
	}

	@Override
	public int getOrder() {
		return ConfigDataEnvironmentPostProcessor.ORDER - 1;
	}

	@Override
	public void postProcessEnvironment(ConfigurableEnvironment environment, SpringApplication application) {
		if (isAotProcessing()) {
			// Spring cannot generate code for a refresh scope, which the starter brings.
			environment.getPropertySources()
				.addLast(new MapPropertySource("layered-config AOT", Map.of("spring.cloud.refresh.enabled", "false")));
		}
		else if (BootSourceNames.isBootstrap(environment)) {
			serveBootstrap(environment, application);
		}
		else if (isOurs(environment)) {
			Command command = this.bootstrap.getOrElse(Command.class, null);
			EnvironmentSources sources = EnvironmentSetup.prepare(environment, application, this.bootstrap,
					this.logs.getLog(LayeredConfig.class), command != null && command.offline());
			sources.files().guard();
		}
	}

	/**
	 * The bootstrap application gets no layers and no references, but may import a layer.
	 * Its clients must not get a reference as text.
	 */
	private void serveBootstrap(ConfigurableEnvironment environment, SpringApplication application) {
		EnvironmentSources sources = EnvironmentSetup.prepare(environment, application, this.bootstrap,
				this.logs.getLog(LayeredConfig.class), false);
		sources.files().guard();
		application.addListeners((event) -> {
			if (event instanceof ContextRefreshedEvent || event instanceof ApplicationFailedEvent) {
				sources.files().unguard();
				sources.services().close();
			}
		});
	}

}
