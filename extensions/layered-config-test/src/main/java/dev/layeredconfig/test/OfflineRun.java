package dev.layeredconfig.test;

import java.util.List;
import java.util.Map;

import dev.layeredconfig.Problem;
import dev.layeredconfig.autoconfigure.OfflineCheck;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.context.logging.LoggingApplicationListener;
import org.springframework.core.env.StandardEnvironment;
import org.springframework.core.env.SystemEnvironmentPropertySource;

/**
 * One offline check of an application.
 *
 * @param profiles the active profiles; none for those that the files name
 * @param variables all the environment variables that it sees
 */
record OfflineRun(Class<?> application, List<String> profiles, Map<String, Object> variables) {

	/** Returns an environment that has these variables in place of the machine's. */
	static StandardEnvironment environmentWith(Map<String, Object> variables) {
		StandardEnvironment environment = new StandardEnvironment();
		String name = StandardEnvironment.SYSTEM_ENVIRONMENT_PROPERTY_SOURCE_NAME;
		environment.getPropertySources().replace(name, new SystemEnvironmentPropertySource(name, variables));
		return environment;
	}

	List<Problem> problems() {
		SpringApplication run = new SpringApplication(this.application);
		run.setMainApplicationClass(this.application);
		run.setEnvironment(environmentWith(this.variables));
		// A profile's logging set-up would outlast the check, in the test's JVM.
		run.setListeners(run.getListeners()
			.stream()
			.filter((listener) -> !(listener instanceof LoggingApplicationListener))
			.toList());
		return this.profiles.isEmpty() ? OfflineCheck.run(run)
				: OfflineCheck.run(run, "--spring.profiles.active=" + String.join(",", this.profiles));
	}

}
