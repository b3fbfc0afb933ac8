package dev.layeredconfig.autoconfigure;

import java.util.List;

import dev.layeredconfig.InvalidConfigException;
import dev.layeredconfig.Problem;
import dev.layeredconfig.internal.live.LiveConfig;
import dev.layeredconfig.internal.stack.Front;

import org.springframework.boot.context.event.ApplicationFailedEvent;
import org.springframework.context.ApplicationContextInitializer;
import org.springframework.context.ApplicationListener;
import org.springframework.context.ConfigurableApplicationContext;

/** Ties an environment's configuration to its application's start and end. */
final class Lifetime implements ApplicationContextInitializer<ConfigurableApplicationContext>,
		ApplicationListener<ApplicationFailedEvent> {

	@Override
	public void initialize(ConfigurableApplicationContext context) {
		if (Front.owner(context.getEnvironment()) instanceof LiveConfig config) {
			context.addBeanFactoryPostProcessor(new Wiring(context, config));
		}
	}

	/**
	 * A layer that did not load is the likely cause of a start that ends before the
	 * check.
	 */
	@Override
	public void onApplicationEvent(ApplicationFailedEvent event) {
		ConfigurableApplicationContext context = event.getApplicationContext();
		if (context != null && Front.owner(context.getEnvironment()) instanceof LiveConfig config) {
			List<Problem> problems = config.startup().unreported();
			if (!problems.isEmpty() && ReportAnalyzer.find(event.getException()) == null) {
				config.pipeline().notices().log().error(new InvalidConfigException(problems).getMessage());
			}
			config.shutDown();
		}
	}

}
