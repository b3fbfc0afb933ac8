package dev.layeredconfig.autoconfigure;

import java.util.List;
import java.util.Objects;

import dev.layeredconfig.InvalidConfigException;
import dev.layeredconfig.Problem;
import dev.layeredconfig.internal.live.LiveConfig;
import dev.layeredconfig.internal.stack.Pipeline;

import org.springframework.boot.EnvironmentPostProcessor;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.bootstrap.ConfigurableBootstrapContext;
import org.springframework.boot.context.config.ConfigDataEnvironmentPostProcessor;
import org.springframework.core.Ordered;
import org.springframework.core.env.ConfigurableEnvironment;

/** Loads the layers, once Boot has read the settings and before logging starts. */
final class AfterImports implements EnvironmentPostProcessor, Ordered {

	private final ConfigurableBootstrapContext bootstrap;

	AfterImports(ConfigurableBootstrapContext bootstrap) {
		this.bootstrap = bootstrap;
	}

	@Override
	public int getOrder() {
		return ConfigDataEnvironmentPostProcessor.ORDER + 1;
	}

	@Override
	public void postProcessEnvironment(ConfigurableEnvironment environment, SpringApplication application) {
		if (!BeforeImports.isOurs(environment)) {
			return;
		}
		Pipeline pipeline = Objects.requireNonNull(this.bootstrap.get(Pipeline.class));
		pipeline.sources().files().noteRead();
		if (pipeline.enabled()) {
			LiveConfig.start(pipeline);
			return;
		}
		pipeline.close();
		if (this.bootstrap.isRegistered(Command.class)) {
			throw new InvalidConfigException(List.of(new Problem(Problem.Kind.CONFLICT, "layered-config.command", null,
					"cannot run while layered-config.enabled is false; remove one of the two")));
		}
	}

}
