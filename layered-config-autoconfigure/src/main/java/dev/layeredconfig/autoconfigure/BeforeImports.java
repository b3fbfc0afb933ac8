package dev.layeredconfig.autoconfigure;

import java.util.Map;

import dev.layeredconfig.LayeredConfig;
import dev.layeredconfig.internal.live.Standalone;
import dev.layeredconfig.internal.stack.Front;
import dev.layeredconfig.internal.stack.Pipeline;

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

/** Makes the pipeline before Boot reads its files, since an import may be a layer. */
final class BeforeImports implements EnvironmentPostProcessor, Ordered {

	private final DeferredLogFactory logs;

	private final ConfigurableBootstrapContext bootstrap;

	BeforeImports(DeferredLogFactory logs, ConfigurableBootstrapContext bootstrap) {
		this.logs = logs;
		this.bootstrap = bootstrap;
	}

	/** Tells whether this is the build, which must read no source. */
	static boolean isAotProcessing() {
		return SpringProperties.getFlag(AbstractAotProcessor.AOT_PROCESSING);
	}

	/** Spring Cloud's bootstrap application only prepares the real one's environment. */
	static boolean isOurs(ConfigurableEnvironment environment) {
		return !isAotProcessing() && Front.owner(environment) == null && !isBootstrap(environment);
	}

	private static boolean isBootstrap(ConfigurableEnvironment environment) {
		return environment.getPropertySources().contains("bootstrap");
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
		else if (isBootstrap(environment)) {
			serveBootstrap(environment, application);
		}
		else if (isOurs(environment)) {
			Command command = Command.prepare(environment, application, this.bootstrap);
			Pipeline pipeline = Standalone.pipeline(environment, application, this.bootstrap,
					this.logs.getLog(LayeredConfig.class), command != null && command.offline());
			pipeline.sources().files().guard(pipeline::claims);
		}
	}

	/**
	 * All of the bootstrap application is an import: it gets no layers and no references,
	 * but may import a layer, and its clients are not given a reference as text.
	 */
	private void serveBootstrap(ConfigurableEnvironment environment, SpringApplication application) {
		Pipeline pipeline = Standalone.pipeline(environment, application, this.bootstrap,
				this.logs.getLog(LayeredConfig.class), false);
		pipeline.sources().files().guard(pipeline::claims);
		application.addListeners((event) -> {
			if (event instanceof ContextRefreshedEvent || event instanceof ApplicationFailedEvent) {
				pipeline.sources().files().unguard();
				pipeline.close();
			}
		});
	}

}
