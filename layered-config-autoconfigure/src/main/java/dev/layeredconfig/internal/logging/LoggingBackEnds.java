package dev.layeredconfig.internal.logging;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;

import org.jspecify.annotations.Nullable;

import org.springframework.util.ClassUtils;

/** One application's hooks in the logging back ends that are in use. */
final class LoggingBackEnds implements BackEndHook {

	private final List<BackEndHook> hooks = new ArrayList<>();

	private @Nullable String fault;

	LoggingBackEnds(MaskingRule rule, @Nullable ClassLoader loader) {
		hook("ch.qos.logback.classic.LoggerContext", () -> LogbackMaskingAppender.install(rule));
		hook("org.apache.logging.log4j.core.LoggerContext", () -> Log4j2MaskingFilter.install(rule, loader));
	}

	private void hook(String backEnd, Supplier<@Nullable BackEndHook> installation) {
		try {
			if (ClassUtils.isPresent(backEnd, LoggingBackEnds.class.getClassLoader())) {
				Stream.ofNullable(installation.get()).forEach(this.hooks::add);
			}
		}
		catch (RuntimeException | LinkageError ex) {
			this.fault = "the logging back end cannot be hooked into (" + ex
					+ "); use the version that Spring Boot manages, on the class path";
		}
	}

	/** Returns why events are not masked, and the fix; null if they are. */
	@Nullable String fault() {
		return (this.fault != null || !this.hooks.isEmpty()) ? this.fault
				: "the application logs through neither Logback nor Log4j2; use one of them";
	}

	@Override
	public void awaitQueuedEvents() {
		this.hooks.forEach(BackEndHook::awaitQueuedEvents);
	}

	@Override
	public void close() {
		this.hooks.forEach(BackEndHook::close);
	}

}
