package dev.layeredconfig.autoconfigure;

import dev.layeredconfig.internal.application.ApplicationConfig;
import dev.layeredconfig.internal.boot.EnvironmentSources;
import dev.layeredconfig.internal.boot.ScopePropertySource;
import dev.layeredconfig.internal.command.Command;

import org.springframework.boot.context.event.ApplicationEnvironmentPreparedEvent;
import org.springframework.boot.context.logging.LoggingApplicationListener;
import org.springframework.context.ApplicationListener;
import org.springframework.core.Ordered;

/** Runs just before Boot sets the log levels, to keep wrong values for the one report. */
final class BeforeLoggingApplicationListener
		implements ApplicationListener<ApplicationEnvironmentPreparedEvent>, Ordered {

	/** An application that runs twice must not get two. */
	static final BeforeLoggingApplicationListener INSTANCE = new BeforeLoggingApplicationListener();

	private BeforeLoggingApplicationListener() {
	}

	@Override
	public int getOrder() {
		return LoggingApplicationListener.DEFAULT_ORDER - 1;
	}

	@Override
	public void onApplicationEvent(ApplicationEnvironmentPreparedEvent event) {
		ApplicationConfig config = ScopePropertySource.configOf(event.getEnvironment());
		boolean command = config != null && config.services().bootstrap().isRegistered(Command.class);
		if (config != null && (command || config.current().peek() != null)) {
			((EnvironmentSources) config.base()).earlyValues()
				.replace(event.getEnvironment(), command, config.startup()::logLevelProblems);
		}
	}

}
