package dev.layeredconfig.internal.boot;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

import dev.layeredconfig.Problem;
import dev.layeredconfig.internal.key.Key;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.properties.bind.BindContext;
import org.springframework.boot.context.properties.bind.BindHandler;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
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
		List<String> levels = unbound(environment, "logging.level", Bindable.mapOf(String.class, LogLevel.class));
		// An offline check has no problem with a reference that it does not read, but
		// Boot has.
		levels.forEach((key) -> standIns.put(key, "info"));
		this.problems = levels.isEmpty() ? List.of() : logLevelProblems.get();
		for (String port : command ? List.of("server.port", "management.server.port") : List.<String>of()) {
			unbound(environment, port, Bindable.of(Integer.class)).forEach((key) -> standIns.put(key, "8080"));
		}
		if (!standIns.isEmpty()) {
			environment.getPropertySources()
				.addAfter(ScopePropertySource.NAME, new MapPropertySource(SOURCE, standIns));
		}
	}

	/** Returns the keys at or below one that Boot cannot convert. */
	private static List<String> unbound(ConfigurableEnvironment environment, String key, Bindable<?> target) {
		List<String> keys = new ArrayList<>();
		Binder.get(environment).bind(key, target, new BindHandler() {
			@Override
			public @Nullable Object onFailure(ConfigurationPropertyName name, Bindable<?> failed, BindContext context,
					Exception error) {
				keys.add(Key.of(name).toString());
				return null;
			}
		});
		return keys;
	}

}
