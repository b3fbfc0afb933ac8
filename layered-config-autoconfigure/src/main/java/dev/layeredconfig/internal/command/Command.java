package dev.layeredconfig.internal.command;

import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

import dev.layeredconfig.Problem;
import dev.layeredconfig.internal.application.ApplicationConfig;

import org.springframework.boot.bootstrap.BootstrapRegistry;

/**
 * A command that runs in place of the application.
 *
 * @param options what the arguments ask for
 * @param ending takes the configuration and its problems, and does not return
 * @param earlyEnding takes the problems that ended the start before the check
 */
public record Command(CommandOptions options, BiConsumer<ApplicationConfig, List<Problem>> ending,
		Consumer<List<Problem>> earlyEnding) {

	/** Returns the offline {@code check}, for use inside a running JVM. */
	public static Command offlineCheck(BiConsumer<ApplicationConfig, List<Problem>> ending,
			Consumer<List<Problem>> earlyEnding) {
		return new Command(CommandOptions.of(CommandOptions.Name.CHECK, false, true), ending, earlyEnding);
	}

	/** Makes this the command of the start that a registry belongs to. */
	public void registerIn(BootstrapRegistry registry) {
		registry.register(Command.class, BootstrapRegistry.InstanceSupplier.of(this));
	}

	public boolean offline() {
		return this.options.offline() || !this.options.name().readsValues();
	}

	public void finish(ApplicationConfig config, List<Problem> problems) {
		this.ending.accept(config, problems);
	}

}
