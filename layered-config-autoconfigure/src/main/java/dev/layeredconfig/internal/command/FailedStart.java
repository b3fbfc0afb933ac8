package dev.layeredconfig.internal.command;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

import dev.layeredconfig.Problem;
import dev.layeredconfig.internal.application.ApplicationConfig;
import dev.layeredconfig.internal.boot.ApplicationFiles;
import dev.layeredconfig.internal.boot.EnvironmentSources;
import dev.layeredconfig.internal.boot.ScopePropertySource;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.bootstrap.ConfigurableBootstrapContext;
import org.springframework.boot.context.properties.bind.BindException;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.core.env.ConfigurableEnvironment;

/** A start that ended before its command could run. */
public record FailedStart(SpringApplication application, ConfigurableEnvironment environment,
		ConfigurableBootstrapContext bootstrap, Throwable failure) {

	private static final String NOTE = "the start ends here, so the rest of the configuration could not be checked";

	/** Removes what the start has made, and gives the command its problems. */
	public void end(Command command) {
		ApplicationConfig config = ScopePropertySource.configOf(this.environment);
		// A layer that did not load is the likely cause.
		Set<Problem> found = new LinkedHashSet<>((config != null) ? config.startup().unreported() : List.of());
		found.addAll(causes());
		List<Problem> problems = new ArrayList<>(found);
		problems.add(withNote(problems.remove(problems.size() - 1)));
		if (config != null) {
			config.shutDown();
		}
		else if (this.bootstrap.isRegistered(EnvironmentSources.class)) {
			Objects.requireNonNull(this.bootstrap.get(EnvironmentSources.class)).services().close();
		}
		WordedFailure.attach(this.failure, problems);
		command.earlyEnding().accept(problems);
	}

	private List<Problem> causes() {
		Throwable cause = NestedExceptionUtils.getMostSpecificCause(this.failure);
		try {
			if (ApplicationFiles.isSyntaxError(cause)) {
				List<Problem> errors = files().syntaxErrors();
				return errors.isEmpty() ? List.of(ApplicationFiles.syntaxError("application files", cause)) : errors;
			}
			return new FailureWording(this.failure, this.environment).problems()
				.stream()
				.map(this::withOrigin)
				.toList();
		}
		catch (RuntimeException | LinkageError ex) {
			// A property source that throws leaves no way to tell what is secret.
			return List.of(new Problem(Problem.Kind.INVALID, FailureWording.NO_KEY, null,
					cause.getClass().getSimpleName() + "; start the application without the command to see why"));
		}
	}

	/**
	 * Boot refuses a profile's name before the file that has it is in the environment.
	 */
	private Problem withOrigin(Problem problem) {
		boolean inUnreadFile = problem.origin() == null && this.failure instanceof BindException
				&& problem.key().startsWith("spring.profiles.");
		return inUnreadFile
				? new Problem(problem.kind(), problem.key(), files().originOf(problem.key()), problem.message())
				: problem;
	}

	private ApplicationFiles files() {
		return new ApplicationFiles(this.environment, this.application, this.bootstrap);
	}

	private static Problem withNote(Problem problem) {
		Map<String, String> details = new LinkedHashMap<>(problem.details());
		details.merge("note", NOTE, (earlier, ours) -> earlier + "; " + ours);
		return new Problem(problem.kind(), problem.key(), problem.origin(), problem.message(), details);
	}

}
