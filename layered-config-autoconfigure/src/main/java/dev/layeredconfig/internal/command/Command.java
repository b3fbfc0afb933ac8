package dev.layeredconfig.internal.command;

import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.function.BiConsumer;

import dev.layeredconfig.Problem;
import dev.layeredconfig.internal.application.ApplicationConfig;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.Banner;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.bootstrap.BootstrapRegistry;
import org.springframework.boot.bootstrap.ConfigurableBootstrapContext;
import org.springframework.core.env.ConfigurableEnvironment;

/**
 * A command that runs in place of the application.
 *
 * @param options what the arguments ask for
 * @param ending takes the configuration and its problems, and does not return
 */
public record Command(CommandOptions options, BiConsumer<ApplicationConfig, List<Problem>> ending) {

	/** Returns the offline {@code check}, for use inside a running JVM. */
	public static Command offlineCheck(BiConsumer<ApplicationConfig, List<Problem>> ending) {
		return new Command(new CommandOptions(CommandOptions.Name.CHECK, false, "", true), ending);
	}

	/** Gives the command that the arguments name, and quiets the application for it. */
	public static @Nullable Command prepare(ConfigurableEnvironment environment, SpringApplication application,
			ConfigurableBootstrapContext bootstrap) {
		Command given = bootstrap.getOrElse(Command.class, null);
		CommandOptions options = (given == null) ? CommandOptions.read(environment) : null;
		if (options == null) {
			return given;
		}
		PrintStream out = System.out;
		System.setOut(System.err);
		application.setBannerMode(Banner.Mode.OFF);
		application.setLogStartupInfo(false);
		// The hook would wait for the refresh that is calling exit.
		application.setRegisterShutdownHook(false);
		Command command = new Command(options, (config, problems) -> {
			out.writeBytes(new CommandOutput(options, config, problems).text().getBytes(StandardCharsets.UTF_8));
			out.flush();
			config.shutDown();
			System.exit((options.name().validates() && !problems.isEmpty()) ? 1 : 0);
		});
		bootstrap.register(Command.class, BootstrapRegistry.InstanceSupplier.of(command));
		return command;
	}

	public boolean offline() {
		return this.options.offline() || !this.options.name().validates();
	}

	public void finish(ApplicationConfig config, List<Problem> problems) {
		this.ending.accept(config, problems);
	}

}
