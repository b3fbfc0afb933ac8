package dev.layeredconfig.internal.boot;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

import dev.layeredconfig.InvalidConfigException;
import dev.layeredconfig.LayeredConfig;
import dev.layeredconfig.Problem;
import dev.layeredconfig.internal.application.ApplicationConfig;
import dev.layeredconfig.internal.load.Load;
import dev.layeredconfig.internal.load.LoadServices;
import dev.layeredconfig.internal.load.Notices;
import dev.layeredconfig.internal.settings.SettingsReader;
import dev.layeredconfig.internal.stack.Source;
import dev.layeredconfig.internal.stack.SourceInfo.Role;
import dev.layeredconfig.internal.stack.Stack;
import dev.layeredconfig.internal.stack.Value;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.bootstrap.BootstrapRegistry;
import org.springframework.boot.bootstrap.ConfigurableBootstrapContext;
import org.springframework.boot.bootstrap.DefaultBootstrapContext;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.util.Assert;
import org.springframework.util.ClassUtils;

/** Gives an environment its configuration. */
public final class EnvironmentSetup {

	private static final int MOST_PROFILE_SWITCHES = 4;

	private EnvironmentSetup() {
	}

	/**
	 * Prepares for an environment into which Boot has not read its files yet, and
	 * registers the result for imports to find.
	 */
	public static EnvironmentSources prepare(ConfigurableEnvironment environment,
			@Nullable SpringApplication application, ConfigurableBootstrapContext bootstrap, Log log, boolean offline) {
		ClassLoader loader = Objects
			.requireNonNull((application != null) ? application.getClassLoader() : ClassUtils.getDefaultClassLoader());
		LoadServices services = new LoadServices(loader, bootstrap, new Notices(log), offline);
		PostProcessorRerun postProcessors = new PostProcessorRerun(application, bootstrap, loader,
				new ImportGuardPropertySource(services::isReference));
		EnvironmentSources sources = new EnvironmentSources(new ConfigFiles(environment, postProcessors), services);
		bootstrap.register(EnvironmentSources.class,
				BootstrapRegistry.InstanceSupplier.of(sources).withScope(BootstrapRegistry.Scope.PROTOTYPE));
		return sources;
	}

	static EnvironmentSources prepare(ConfigurableEnvironment environment) {
		return prepare(environment, null, new DefaultBootstrapContext(), LogFactory.getLog(LayeredConfig.class), false);
	}

	/**
	 * Makes the configuration, and loads the layers if the application has opted in.
	 * Their problems wait for the report.
	 * @return null if {@code layered-config.enabled} is false
	 */
	public static @Nullable ApplicationConfig start(EnvironmentSources sources) {
		boolean optedIn = new OptIn(sources.files().environment(), sources.services()).isPresent();
		if (optedIn && !new SettingsReader(sources.current()).enabled()) {
			return null;
		}
		ApplicationConfig config = new ApplicationConfig(sources, sources.services());
		if (optedIn) {
			config.startup().begin(loadWithProfiles(sources));
		}
		sources.writer().placeScopes().serve(config, sources.files()::isFor);
		return config;
	}

	/**
	 * Returns the configuration of an environment, which no {@code SpringApplication}
	 * need have prepared.
	 */
	public static ApplicationConfig adopt(ConfigurableEnvironment environment) {
		ApplicationConfig known = ScopePropertySource.configOf(environment);
		return (known != null) ? known : startEnabled(prepare(environment));
	}

	static ApplicationConfig startEnabled(EnvironmentSources sources) {
		ApplicationConfig config = start(sources);
		Assert.state(config != null, "layered-config.enabled is false; remove that setting to use LayeredConfig");
		return config;
	}

	/**
	 * If a local layer sets profiles, Boot's files are read again for them, and so are
	 * the settings. Plain files go first, so that no store is called for a profile that
	 * is about to change.
	 */
	private static Load loadWithProfiles(EnvironmentSources sources) {
		Map<String, Object> applied = Map.of();
		for (int round = 0; round < MOST_PROFILE_SWITCHES; round++) {
			Load load = sources.load(sources.current());
			Map<String, Object> wanted = profileKeys(load.previewPlainLayers());
			if (applied.entrySet().containsAll(wanted.entrySet())) {
				wanted = profileKeys(load.previewLocalLayers());
			}
			if (applied.entrySet().containsAll(wanted.entrySet())) {
				return load;
			}
			load.discard();
			sources.files().activate(wanted);
			applied = wanted;
		}
		throw new InvalidConfigException(List.of(new Problem(Problem.Kind.CYCLE, "spring.profiles.active", null,
				"layers keep switching profiles, which switch layers; set the profiles in a layer that no profile selects")));
	}

	private static Map<String, Object> profileKeys(Stack stack) {
		Map<String, Object> keys = new HashMap<>();
		for (Source source : stack.sources()) {
			for (String name : (source.role() == Role.LAYER) ? source.contents().keySet() : Set.<String>of()) {
				Value value = name.startsWith("spring.profiles.") ? source.get(name) : null;
				if (value != null && !value.isUnavailable()
						&& (name.startsWith("spring.profiles.include") || stack.wins(source.info(), value.key()))) {
					keys.putIfAbsent(name, String.valueOf(stack.resolve(value).text()));
				}
			}
		}
		return keys;
	}

}
