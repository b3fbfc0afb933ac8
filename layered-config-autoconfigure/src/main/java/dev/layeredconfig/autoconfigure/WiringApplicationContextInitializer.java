package dev.layeredconfig.autoconfigure;

import java.util.List;

import dev.layeredconfig.InvalidConfigException;
import dev.layeredconfig.Problem;
import dev.layeredconfig.internal.application.ApplicationConfig;
import dev.layeredconfig.internal.beans.WiringBeanFactoryPostProcessor;
import dev.layeredconfig.internal.boot.BootVersion;
import dev.layeredconfig.internal.boot.ScopePropertySource;

import org.springframework.boot.context.event.ApplicationFailedEvent;
import org.springframework.context.ApplicationContextInitializer;
import org.springframework.context.ApplicationListener;
import org.springframework.context.ConfigurableApplicationContext;

/** Ties an environment's configuration to its application's start and end. */
final class WiringApplicationContextInitializer implements
		ApplicationContextInitializer<ConfigurableApplicationContext>, ApplicationListener<ApplicationFailedEvent> {

	@Override
	public void initialize(ConfigurableApplicationContext context) {
		if (!BootVersion.isSupported()) {
			BootVersion.refuseUnlessDisabled(context.getEnvironment());
			return;
		}
		ApplicationConfig config = ScopePropertySource.configOf(context.getEnvironment());
		if (config != null) {
			context.addBeanFactoryPostProcessor(new WiringBeanFactoryPostProcessor(context, config));
		}
	}

	/**
	 * Logs the loading problems if the start ends before the check, since they are its
	 * likely cause.
	 */
	@Override
	public void onApplicationEvent(ApplicationFailedEvent event) {
		ConfigurableApplicationContext context = event.getApplicationContext();
		ApplicationConfig config = (context != null && BootVersion.isSupported())
				? ScopePropertySource.configOf(context.getEnvironment()) : null;
		if (config != null) {
			List<Problem> problems = config.startup().unreported();
			if (!problems.isEmpty() && InvalidConfigFailureAnalyzer.find(event.getException()) == null) {
				config.services().notices().log().error(new InvalidConfigException(problems).getMessage());
			}
			config.shutDown();
		}
	}

}
