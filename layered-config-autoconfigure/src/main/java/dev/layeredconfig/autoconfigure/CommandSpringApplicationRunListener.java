package dev.layeredconfig.autoconfigure;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

import dev.layeredconfig.internal.command.Command;
import dev.layeredconfig.internal.command.CommandRun;
import dev.layeredconfig.internal.command.FailedStart;
import dev.layeredconfig.internal.settings.Settings;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.SpringApplicationRunListener;
import org.springframework.boot.bootstrap.ConfigurableBootstrapContext;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.Ordered;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.SimpleCommandLinePropertySource;
import org.springframework.core.env.StandardEnvironment;

/**
 * Prepares a command before anything else can fail, and gives it the failure of a start
 * that does not reach the check. Boot 3 calls only {@link #failed}, since the other two
 * methods have other parameter types there.
 */
final class CommandSpringApplicationRunListener implements SpringApplicationRunListener, Ordered {

	private static final String OPTION = "--" + Settings.PREFIX + ".";

	private final SpringApplication application;

	private final String[] args;

	private @Nullable ConfigurableBootstrapContext bootstrap;

	private @Nullable ConfigurableEnvironment environment;

	CommandSpringApplicationRunListener(SpringApplication application, String[] args) {
		this.application = application;
		this.args = args;
	}

	@Override
	public int getOrder() {
		return Ordered.HIGHEST_PRECEDENCE;
	}

	@Override
	public void starting(ConfigurableBootstrapContext bootstrap) {
		this.bootstrap = bootstrap;
		// Added now, it runs after the application's own listeners of the same order.
		this.application.addListeners(BeforeLoggingApplicationListener.INSTANCE);
	}

	@Override
	public void environmentPrepared(ConfigurableBootstrapContext bootstrap, ConfigurableEnvironment environment) {
		this.environment = environment;
		if (options().length > 0 && !bootstrap.isRegistered(Command.class)
				&& ImportSupportEnvironmentPostProcessor.isOurs(environment)) {
			CommandRun.prepare(this.application, this.args, environment, bootstrap);
		}
	}

	@Override
	public void failed(@Nullable ConfigurableApplicationContext context, Throwable failure) {
		ConfigurableBootstrapContext bootstrap = this.bootstrap;
		if (bootstrap == null) {
			return;
		}
		if (this.environment == null) {
			// The start has failed before Boot read the arguments.
			StandardEnvironment bare = new StandardEnvironment();
			bare.getPropertySources().addFirst(new SimpleCommandLinePropertySource(options()));
			environmentPrepared(bootstrap, bare);
		}
		Command command = bootstrap.getOrElse(Command.class, null);
		if (command != null) {
			new FailedStart(this.application,
					(context != null) ? context.getEnvironment() : Objects.requireNonNull(this.environment), bootstrap,
					failure)
				.end(command);
		}
	}

	private String[] options() {
		List<String> options = new ArrayList<>();
		for (String arg : this.args) {
			if (arg.startsWith(OPTION)) {
				options.add(arg);
			}
		}
		return options.toArray(new String[0]);
	}

}
