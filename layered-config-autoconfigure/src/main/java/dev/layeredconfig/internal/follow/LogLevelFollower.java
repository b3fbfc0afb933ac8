package dev.layeredconfig.internal.follow;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

import dev.layeredconfig.Follower;
import dev.layeredconfig.internal.check.TypeChecker;

import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.bind.handler.IgnoreErrorsBindHandler;
import org.springframework.boot.logging.LogLevel;
import org.springframework.boot.logging.LoggerGroup;
import org.springframework.boot.logging.LoggerGroups;
import org.springframework.boot.logging.LoggingSystem;

/**
 * Sets the log levels that have changed. A level that was set in another way, such as
 * through the actuator, stays.
 */
final class LogLevelFollower implements Follower {

	private final LoggingSystem logging;

	private final LoggerGroups groups;

	private Map<String, LogLevel> applied;

	LogLevelFollower(LoggingSystem logging, LoggerGroups groups, Binder running) {
		this.logging = logging;
		this.groups = groups;
		this.applied = levelsByLogger(running);
	}

	@Override
	public Set<String> follows(Change change) {
		return change.keysBelow(TypeChecker.LOG_LEVELS.toString());
	}

	@Override
	public void apply(Change change) {
		Map<String, LogLevel> wanted = levelsByLogger(change.binder());
		for (String logger : this.applied.keySet()) {
			if (!wanted.containsKey(logger)) {
				// The root has no parent to go back to.
				this.logging.setLogLevel(logger, logger.equals(LoggingSystem.ROOT_LOGGER_NAME) ? LogLevel.INFO : null);
			}
		}
		wanted.forEach((logger, level) -> {
			if (level != this.applied.get(logger)) {
				this.logging.setLogLevel(logger, level);
			}
		});
		this.applied = wanted;
	}

	/** Puts each group's members in its place. As in Boot, the later entry wins. */
	private Map<String, LogLevel> levelsByLogger(Binder binder) {
		Map<String, LogLevel> levels = new LinkedHashMap<>();
		// A source that came after logging had started may hold a level that is none.
		binder
			.bind(TypeChecker.LOG_LEVELS.name(), Bindable.mapOf(String.class, LogLevel.class),
					new IgnoreErrorsBindHandler())
			.orElseGet(Map::of)
			.forEach((name, level) -> {
				LoggerGroup group = this.groups.get(name);
				for (String logger : (group != null && group.hasMembers()) ? group.getMembers() : List.of(name)) {
					levels.put(logger.equalsIgnoreCase(LoggingSystem.ROOT_LOGGER_NAME) ? LoggingSystem.ROOT_LOGGER_NAME
							: logger, level);
				}
			});
		return levels;
	}

}
