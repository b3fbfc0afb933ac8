package dev.layeredconfig.internal.boot;

import java.util.List;

import dev.layeredconfig.InvalidConfigException;
import dev.layeredconfig.LayeredConfig;
import dev.layeredconfig.Problem;
import dev.layeredconfig.internal.application.ApplicationConfig;

import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.Environment;

/**
 * Serves {@link LayeredConfig#of}, also for an environment that no
 * {@code SpringApplication} prepared.
 */
public final class StandaloneFactory implements LayeredConfig.Factory {

	@Override
	public LayeredConfig of(Environment given) {
		if (!(given instanceof ConfigurableEnvironment environment)) {
			throw new IllegalArgumentException("Layers can only be added to a ConfigurableEnvironment");
		}
		synchronized (environment.getPropertySources()) {
			LayeredConfig known = ScopePropertySource.configOf(environment);
			return (known != null) ? known : start(environment);
		}
	}

	private static ApplicationConfig start(ConfigurableEnvironment environment) {
		EnvironmentSources sources = EnvironmentSetup.prepare(environment);
		if (!BootSourceNames.hasApplicationFiles(environment)) {
			sources.files().read();
		}
		ApplicationConfig config = EnvironmentSetup.startEnabled(sources);
		List<Problem> problems = config.startup().check(List.of(), false);
		if (!problems.isEmpty()) {
			sources.writer().withdraw();
			config.shutDown();
			throw new InvalidConfigException(problems);
		}
		config.finishStart();
		return config;
	}

}
