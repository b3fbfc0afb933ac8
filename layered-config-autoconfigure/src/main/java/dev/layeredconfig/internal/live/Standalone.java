package dev.layeredconfig.internal.live;

import java.util.List;
import java.util.Objects;

import dev.layeredconfig.InvalidConfigException;
import dev.layeredconfig.LayeredConfig;
import dev.layeredconfig.Problem;
import dev.layeredconfig.internal.bind.Tools;
import dev.layeredconfig.internal.stack.BootSources;
import dev.layeredconfig.internal.stack.ConfigFiles;
import dev.layeredconfig.internal.stack.Front;
import dev.layeredconfig.internal.stack.Notices;
import dev.layeredconfig.internal.stack.Pipeline;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.bootstrap.BootstrapRegistry;
import org.springframework.boot.bootstrap.ConfigurableBootstrapContext;
import org.springframework.boot.bootstrap.DefaultBootstrapContext;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.Environment;
import org.springframework.util.Assert;
import org.springframework.util.ClassUtils;

/** Gives a configuration to an environment that no {@code SpringApplication} prepared. */
public final class Standalone implements LayeredConfig.Factory {

	/** Makes the pipeline, before Boot has read any file into the environment. */
	public static Pipeline pipeline(ConfigurableEnvironment environment, @Nullable SpringApplication application,
			ConfigurableBootstrapContext bootstrap, Log log, boolean offline) {
		ClassLoader loader = Objects
			.requireNonNull((application != null) ? application.getClassLoader() : ClassUtils.getDefaultClassLoader());
		Pipeline pipeline = new Pipeline(
				new BootSources(environment, new ConfigFiles(environment, application, bootstrap, loader)), loader,
				bootstrap, new Notices(log), offline);
		bootstrap.register(Pipeline.class,
				BootstrapRegistry.InstanceSupplier.of(pipeline).withScope(BootstrapRegistry.Scope.PROTOTYPE));
		return pipeline;
	}

	/** Loads the layers on the sources that an environment has. Problems are carried. */
	public static LiveConfig adopt(ConfigurableEnvironment environment) {
		return (Front.owner(environment) instanceof LiveConfig config) ? config
				: LiveConfig.start(pipeline(environment));
	}

	private static Pipeline pipeline(ConfigurableEnvironment environment) {
		return pipeline(environment, null, new DefaultBootstrapContext(), LogFactory.getLog(LayeredConfig.class),
				false);
	}

	@Override
	public LayeredConfig of(Environment given) {
		if (!(given instanceof ConfigurableEnvironment environment)) {
			throw new IllegalArgumentException("Layers can only be added to a ConfigurableEnvironment");
		}
		synchronized (environment.getPropertySources()) {
			LayeredConfig owner = Front.owner(environment);
			return (owner != null) ? owner : start(environment);
		}
	}

	private static LiveConfig start(ConfigurableEnvironment environment) {
		Pipeline pipeline = pipeline(environment);
		ConfigFiles files = pipeline.sources().files();
		if (environment.getPropertySources()
			.stream()
			.noneMatch((source) -> source.getName().startsWith("Config resource "))) {
			files.guard(pipeline::claims);
			files.read();
			files.noteRead();
		}
		Assert.state(pipeline.enabled(), "layered-config.enabled is false; remove that setting to use LayeredConfig");
		LiveConfig config = LiveConfig.start(pipeline);
		List<Problem> problems = config.startup().check(List.of(), List.of(), List.of(), Tools.NONE);
		if (!problems.isEmpty()) {
			pipeline.sources().withdraw();
			config.shutDown();
			throw new InvalidConfigException(problems);
		}
		config.startup().finish();
		return config;
	}

}
