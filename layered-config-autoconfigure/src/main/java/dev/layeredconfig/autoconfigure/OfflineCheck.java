package dev.layeredconfig.autoconfigure;

import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;

import dev.layeredconfig.Problem;
import dev.layeredconfig.internal.command.Command;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.Banner;
import org.springframework.boot.SpringApplication;

/**
 * The offline {@code check} command, for use inside a running JVM such as a test's.
 *
 * <pre>{@code
 * List<Problem> problems = OfflineCheck.run(new SpringApplication(Shop.class), "--spring.profiles.active=prod");
 * }</pre>
 */
public final class OfflineCheck {

	private OfflineCheck() {
	}

	/**
	 * Checks an application's configuration. No store and no key is read, no application
	 * bean is made, and no port opens. Whatever ends the start before the check, such as
	 * a syntax error, is a problem too.
	 * @param application an application that is not run otherwise
	 * @param args its arguments
	 * @return the problems; empty if the configuration is valid
	 */
	public static List<Problem> run(SpringApplication application, String... args) {
		AtomicReference<@Nullable List<Problem>> result = new AtomicReference<>();
		Command command = Command.offlineCheck((config, problems) -> {
			result.set(problems);
			config.shutDown();
			throw new SpringApplication.AbandonedRunException();
		}, (problems) -> result.compareAndSet(null, problems));
		application.addBootstrapRegistryInitializer(command::registerIn);
		application.setBannerMode(Banner.Mode.OFF);
		application.setLogStartupInfo(false);
		application.setRegisterShutdownHook(false);
		try {
			application.run(args).close();
		}
		catch (RuntimeException ex) {
			if (result.get() == null) {
				throw ex;
			}
		}
		return Objects.requireNonNull(result.get(), "layered-config is not active in this application");
	}

}
