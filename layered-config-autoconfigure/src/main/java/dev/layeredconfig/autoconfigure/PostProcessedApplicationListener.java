package dev.layeredconfig.autoconfigure;

import dev.layeredconfig.internal.application.ApplicationConfig;
import dev.layeredconfig.internal.boot.BootVersion;
import dev.layeredconfig.internal.boot.EnvironmentSources;
import dev.layeredconfig.internal.boot.ScopePropertySource;

import org.springframework.boot.context.event.ApplicationEnvironmentPreparedEvent;
import org.springframework.boot.support.EnvironmentPostProcessorApplicationListener;
import org.springframework.context.ApplicationListener;
import org.springframework.core.Ordered;

/**
 * Runs right after Boot's post-processors, to record which sources the later ones have
 * added.
 */
final class PostProcessedApplicationListener
		implements ApplicationListener<ApplicationEnvironmentPreparedEvent>, Ordered {

	@Override
	public int getOrder() {
		return EnvironmentPostProcessorApplicationListener.DEFAULT_ORDER + 1;
	}

	@Override
	public void onApplicationEvent(ApplicationEnvironmentPreparedEvent event) {
		ApplicationConfig config = BootVersion.isSupported() ? ScopePropertySource.configOf(event.getEnvironment())
				: null;
		if (config != null) {
			((EnvironmentSources) config.base()).notePostProcessed();
		}
	}

}
