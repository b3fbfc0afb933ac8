package dev.layeredconfig.autoconfigure;

import java.util.Arrays;
import java.util.List;

import dev.layeredconfig.InvalidConfigException;
import dev.layeredconfig.Problem;
import dev.layeredconfig.internal.boot.BootVersion;
import dev.layeredconfig.internal.boot.ScopePropertySource;
import dev.layeredconfig.internal.command.FailureWording;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.diagnostics.AbstractFailureAnalyzer;
import org.springframework.boot.diagnostics.FailureAnalysis;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.core.convert.ConversionFailedException;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.Environment;

/**
 * Names the key and origin of a value that a condition cannot convert. Boot's own message
 * has only the value.
 */
@Order(Ordered.HIGHEST_PRECEDENCE + 1)
final class ConditionFailureAnalyzer extends AbstractFailureAnalyzer<ConversionFailedException> {

	private static final String CONDITIONS = "org.springframework.context.annotation.ConditionEvaluator";

	private final Environment environment;

	ConditionFailureAnalyzer(Environment environment) {
		this.environment = environment;
	}

	@Override
	protected @Nullable FailureAnalysis analyze(Throwable failure, ConversionFailedException cause) {
		if (!(this.environment instanceof ConfigurableEnvironment configurable) || !BootVersion.isSupported()
				|| ScopePropertySource.configOf(configurable) == null
				|| Arrays.stream(cause.getStackTrace()).noneMatch((frame) -> frame.getClassName().equals(CONDITIONS))) {
			return null;
		}
		List<Problem> problems = new FailureWording(failure, configurable).notConverted();
		if (problems.isEmpty()) {
			return null;
		}
		// Boot logs the cause at debug level, and the converter's quotes the value.
		InvalidConfigException report = new InvalidConfigException(problems);
		return new FailureAnalysis(report.getMessage(), null, report);
	}

}
