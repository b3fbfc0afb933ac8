package dev.layeredconfig.internal.boot;

import java.util.List;
import java.util.Map;

import dev.layeredconfig.InvalidConfigException;
import dev.layeredconfig.Problem;

import org.springframework.boot.SpringBootVersion;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.MapPropertySource;
import org.springframework.util.ClassUtils;

/**
 * Refuses a Boot that is too old. It runs on that Boot, so it may use nothing that is new
 * in Boot 4.
 */
public final class BootVersion {

	private BootVersion() {
	}

	public static boolean isSupported() {
		return !SpringBootVersion.getVersion().matches("[123]\\..*");
	}

	/** Stops the start with one sentence, unless the library is switched off. */
	public static void refuseUnlessDisabled(ConfigurableEnvironment environment) {
		if (!environment.getProperty("layered-config.enabled", Boolean.class, true)) {
			if (hasCloudForBoot4()) {
				// The starter has brought a refresher that cannot be created on this
				// Boot.
				environment.getPropertySources()
					.addLast(new MapPropertySource("layered-config on an older Boot",
							Map.of("spring.cloud.refresh.enabled", "false")));
			}
			return;
		}
		throw new InvalidConfigException(List
			.of(new Problem(Problem.Kind.UNSUPPORTED, "Spring Boot " + SpringBootVersion.getVersion(), null,
					"layered-config needs Spring Boot 4.0 or later; upgrade, or set layered-config.enabled=false")));
	}

	private static boolean hasCloudForBoot4() {
		String name = "org.springframework.cloud.context.refresh.ContextRefresher";
		return ClassUtils.isPresent(name, null)
				&& !String.valueOf(ClassUtils.resolveClassName(name, null).getPackage().getImplementationVersion())
					.matches("[1-4]\\..*");
	}

}
