package dev.layeredconfig.autoconfigure;

import java.util.List;
import java.util.Objects;

import dev.layeredconfig.InvalidConfigException;
import dev.layeredconfig.Problem;
import dev.layeredconfig.internal.boot.EnvironmentSetup;
import dev.layeredconfig.internal.boot.EnvironmentSources;
import dev.layeredconfig.internal.command.Command;

import org.springframework.boot.EnvironmentPostProcessor;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.bootstrap.ConfigurableBootstrapContext;
import org.springframework.boot.context.config.ConfigDataEnvironmentPostProcessor;
import org.springframework.core.Ordered;
import org.springframework.core.env.ConfigurableEnvironment;

/**
 * Gives the environment its configuration, once Boot has read the settings and before
 * logging starts.
 */
final class LayersEnvironmentPostProcessor implements EnvironmentPostProcessor, Ordered {

	private final ConfigurableBootstrapContext bootstrap;

	LayersEnvironmentPostProcessor(ConfigurableBootstrapContext bootstrap) {
		this.bootstrap = bootstrap;
	}

	@Override
	public int getOrder() {
		return ConfigDataEnvironmentPostProcessor.ORDER + 1;
	}

	@Override
	public void postProcessEnvironment(ConfigurableEnvironment environment, SpringApplication application) {
		if (!ImportSupportEnvironmentPostProcessor.isOurs(environment)) {
			return;
		}
		EnvironmentSources sources = Objects.requireNonNull(this.bootstrap.get(EnvironmentSources.class));
		sources.files().noteRead();
		if (EnvironmentSetup.start(sources) != null) {
			return;
		}
		sources.services().close();
		if (this.bootstrap.isRegistered(Command.class)) {
			throw new InvalidConfigException(List.of(new Problem(Problem.Kind.CONFLICT, "layered-config.command", null,
					"cannot run while layered-config.enabled is false; remove one of the two")));
		}
	}

}
