package dev.layeredconfig.internal.logging;

import java.beans.PropertyChangeEvent;
import java.beans.PropertyChangeListener;
import java.lang.reflect.Field;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;

import dev.layeredconfig.internal.secrecy.SecretMatcher;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.core.Filter;
import org.apache.logging.log4j.core.LogEvent;
import org.apache.logging.log4j.core.LoggerContext;
import org.apache.logging.log4j.core.async.AsyncLoggerConfig;
import org.apache.logging.log4j.core.async.AsyncLoggerContext;
import org.apache.logging.log4j.core.config.Configuration;
import org.apache.logging.log4j.core.config.LoggerConfig;
import org.apache.logging.log4j.core.filter.AbstractFilter;
import org.apache.logging.log4j.core.filter.CompositeFilter;
import org.apache.logging.log4j.core.jmx.RingBufferAdmin;
import org.jspecify.annotations.Nullable;

import org.springframework.util.ReflectionUtils;

/**
 * The first filter of every configured logger. It denies an event that holds a secret,
 * and logs a masked copy in its place. Asynchronous loggers pass here too.
 */
final class Log4j2MaskingFilter extends AbstractFilter {

	private final LoggerConfig logger;

	private final MaskingRule rule;

	private Log4j2MaskingFilter(LoggerConfig logger, MaskingRule rule) {
		this.logger = logger;
		this.rule = rule;
	}

	/** Returns what removes the masking again, or null if Log4j's API leads elsewhere. */
	static @Nullable BackEndHook install(MaskingRule rule, @Nullable ClassLoader loader) {
		if (!(LogManager.getContext(loader, false) instanceof LoggerContext context)) {
			return null;
		}
		Installation installation = new Installation(context, rule);
		context.addPropertyChangeListener(installation);
		installation.attach();
		return installation;
	}

	@Override
	public Result filter(LogEvent event) {
		SecretMatcher secrets = this.rule.secretsFor(
				event.getLevel().isMoreSpecificThan(Level.WARN) || event.getThrown() != null,
				String.valueOf(event.getThreadName()));
		LogEvent masked = secrets.isEmpty() ? null : new Log4j2EventMasker(secrets).copyOf(event);
		if (masked == null) {
			return Result.NEUTRAL;
		}
		logInstead(masked);
		return Result.DENY;
	}

	/**
	 * An asynchronous logger that is entered a second time bypasses its queue, so the
	 * copy would block this thread and overtake earlier events.
	 */
	@SuppressWarnings("unchecked")
	private void logInstead(LogEvent masked) {
		Field field = (this.logger instanceof AsyncLoggerConfig)
				? ReflectionUtils.findField(AsyncLoggerConfig.class, "ASYNC_LOGGER_ENTERED", ThreadLocal.class) : null;
		if (field == null || !field.trySetAccessible()) {
			this.logger.log(masked);
			return;
		}
		ThreadLocal<Boolean> entered = (ThreadLocal<Boolean>) Objects
			.requireNonNull(ReflectionUtils.getField(field, null));
		Boolean before = entered.get();
		entered.set(Boolean.FALSE);
		try {
			this.logger.log(masked);
		}
		finally {
			entered.set(before);
		}
	}

	/** Keeps one application's filters on the loggers of each new configuration. */
	private static final class Installation implements PropertyChangeListener, BackEndHook {

		private static final Duration LONGEST_WAIT = Duration.ofSeconds(5);

		private final LoggerContext context;

		private final MaskingRule rule;

		private volatile boolean closed;

		Installation(LoggerContext context, MaskingRule rule) {
			this.context = context;
			this.rule = rule;
		}

		@Override
		public void propertyChange(PropertyChangeEvent event) {
			attach();
			if (!Objects.equals(event.getOldValue(), event.getNewValue())) {
				this.rule.loggingWasReset();
			}
		}

		void attach() {
			loggers().forEach((logger) -> {
				synchronized (logger) {
					List<Filter> filters = filtersOf(logger);
					if (!this.closed && filters.stream().noneMatch(this::isOurs)) {
						logger.addFilter(new Log4j2MaskingFilter(logger, this.rule));
						// A filter that accepts an event keeps it from the later ones.
						filters.stream().filter((each) -> !(each instanceof Log4j2MaskingFilter)).forEach((each) -> {
							logger.removeFilter(each);
							logger.addFilter(each);
						});
					}
				}
			});
		}

		/** Where all loggers are asynchronous, their filters come after the queue. */
		@Override
		public void awaitQueuedEvents() {
			if (this.context instanceof AsyncLoggerContext asynchronous) {
				RingBufferAdmin queue = asynchronous.createRingBufferAdmin();
				long start = System.nanoTime();
				while (queue.getRemainingCapacity() < queue.getBufferSize()
						&& System.nanoTime() - start < LONGEST_WAIT.toNanos()) {
					LockSupport.parkNanos(Duration.ofMillis(1).toNanos());
				}
			}
		}

		@Override
		public void close() {
			this.closed = true;
			this.context.removePropertyChangeListener(this);
			loggers().forEach((logger) -> {
				synchronized (logger) {
					filtersOf(logger).stream().filter(this::isOurs).forEach(logger::removeFilter);
				}
			});
		}

		private boolean isOurs(Filter filter) {
			return filter instanceof Log4j2MaskingFilter masking && masking.rule.equals(this.rule);
		}

		private Stream<LoggerConfig> loggers() {
			Configuration configuration = this.context.getConfiguration();
			return Stream.concat(Stream.of(configuration.getRootLogger()),
					configuration.getLoggers().values().stream());
		}

		private static List<Filter> filtersOf(LoggerConfig logger) {
			Filter filter = logger.getFilter();
			return (filter instanceof CompositeFilter composite) ? List.of(composite.getFiltersArray())
					: Stream.ofNullable(filter).toList();
		}

	}

}
