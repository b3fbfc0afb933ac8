package dev.layeredconfig.autoconfigure;

import dev.layeredconfig.InvalidConfigException;
import dev.layeredconfig.internal.command.WordedFailure;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.diagnostics.FailureAnalysis;
import org.springframework.boot.diagnostics.FailureAnalyzer;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;

/** Prints the report in place of a stack trace, and before Boot would print a value. */
@Order(Ordered.HIGHEST_PRECEDENCE)
final class InvalidConfigFailureAnalyzer implements FailureAnalyzer {

	static @Nullable InvalidConfigException find(Throwable failure) {
		return (NestedExceptionUtils.getMostSpecificCause(failure) instanceof InvalidConfigException invalid) ? invalid
				: null;
	}

	@Override
	public @Nullable FailureAnalysis analyze(Throwable failure) {
		InvalidConfigException worded = WordedFailure.reportOf(failure);
		InvalidConfigException invalid = (worded != null) ? worded : find(failure);
		return (invalid != null) ? new FailureAnalysis(invalid.getMessage(), null, invalid) : null;
	}

}
