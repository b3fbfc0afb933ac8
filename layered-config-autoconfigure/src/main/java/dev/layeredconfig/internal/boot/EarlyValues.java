package dev.layeredconfig.internal.boot;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

import dev.layeredconfig.Problem;

import org.springframework.boot.context.properties.bind.BindException;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.logging.LogLevel;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.MapPropertySource;

/**
 * Stands in for the wrong values that Boot reads before any check can run, so that they
 * reach the one report with all the others: log levels and, for a command, the ports that
 * conditions compare.
 */
public final class EarlyValues {

	static final String SOURCE = "layered-config stand-ins";

	private volatile List<Problem> problems = List.of();

	EarlyValues() {
	}

	/**
	 * Returns the problems of the log levels, each of which would have ended the start.
	 */
	public List<Problem> problems() {
		return this.problems;
	}

	/**
	 * Puts the stand-ins into an environment.
	 * @param logLevelProblems words what is wrong with the log levels
	 */
	public void replace(ConfigurableEnvironment environment, boolean command,
			Supplier<List<Problem>> logLevelProblems) {
		Map<String, Object> standIns = new HashMap<>();
		if (!binds(environment, "logging.level", Bindable.mapOf(String.class, LogLevel.class))) {
			this.problems = logLevelProblems.get();
			this.problems.forEach((problem) -> standIns.put(problem.key(), "info"));
		}
		for (String port : command ? List.of("server.port", "management.server.port") : List.<String>of()) {
			if (!binds(environment, port, Bindable.of(Integer.class))) {
				standIns.put(port, "8080");
			}
		}
		if (!standIns.isEmpty()) {
			environment.getPropertySources()
				.addAfter(ScopePropertySource.NAME, new MapPropertySource(SOURCE, standIns));
		}
	}

	private static boolean binds(ConfigurableEnvironment environment, String key, Bindable<?> target) {
		try {
			Binder.get(environment).bind(key, target);
			return true;
		}
		catch (BindException ex) {
			return false;
		}
	}

}
