package dev.layeredconfig.internal.logging;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.LoggerContextListener;
import ch.qos.logback.classic.spi.LoggingEvent;
import ch.qos.logback.classic.turbo.TurboFilter;
import ch.qos.logback.core.UnsynchronizedAppenderBase;
import ch.qos.logback.core.spi.FilterReply;
import dev.layeredconfig.internal.secrecy.SecretMatcher;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import org.slf4j.Marker;

/**
 * The hidden first appender of every logger. It writes nothing, but masks each event
 * before the other appenders get it, whenever those were added and whatever they do with
 * it.
 */
final class LogbackMaskingAppender extends UnsynchronizedAppenderBase<ILoggingEvent> {

	private final LoggerContext loggers;

	private final LogbackFields fields = new LogbackFields();

	private final LogbackEventMasker masker;

	private final TurboFilter newLoggers = new AttachingTurboFilter();

	private final LoggerContextListener resets = new AttachingLoggerContextListener();

	/** Null once removed, so that the listener that stays keeps no application alive. */
	private volatile @Nullable MaskingRule rule;

	/**
	 * An event passes here once for each ancestor of its logger. If threads race for this
	 * field, an event is merely masked twice.
	 */
	private @Nullable ILoggingEvent lastMasked;

	private LogbackMaskingAppender(LoggerContext loggers, MaskingRule rule) {
		this.loggers = loggers;
		this.rule = rule;
		this.masker = new LogbackEventMasker(loggers, this.fields);
		this.context = loggers;
		this.name = "layered-config-masking";
		this.started = true;
	}

	/** Returns what removes the masking again, or null if SLF4J does not use Logback. */
	static @Nullable BackEndHook install(MaskingRule rule) {
		if (!(LoggerFactory.getILoggerFactory() instanceof LoggerContext loggers)) {
			return null;
		}
		LogbackMaskingAppender appender = new LogbackMaskingAppender(loggers, rule);
		appender.listen();
		appender.attachEverywhere();
		return appender::remove;
	}

	/** Skips the inherited guard, which would let a nested event through unmasked. */
	@Override
	public void doAppend(ILoggingEvent event) {
		try {
			append(event);
		}
		catch (RuntimeException ex) {
			addError("Could not mask an event: " + ex.getClass().getName());
		}
	}

	@Override
	protected void append(ILoggingEvent event) {
		MaskingRule rule = this.rule;
		if (rule == null || event == this.lastMasked || !(event instanceof LoggingEvent changeable)) {
			return;
		}
		// Boot clears the turbo filters whenever any application of this JVM ends.
		watchNewLoggers();
		SecretMatcher secrets = rule.secretsFor(
				event.getLevel().isGreaterOrEqual(Level.WARN) || event.getThrowableProxy() != null,
				event.getThreadName());
		if (!secrets.isEmpty()) {
			this.masker.mask(changeable, secrets);
			this.lastMasked = event;
		}
	}

	/**
	 * Boot stops the context, which drops even reset-resistant listeners, and then resets
	 * it. A reset stops the appenders before it calls the listeners, so this is in time.
	 */
	@Override
	public void stop() {
		listen();
	}

	private void listen() {
		synchronized (this.loggers) {
			if (this.rule != null && !this.loggers.getCopyOfListenerList().contains(this.resets)) {
				this.loggers.addListener(this.resets);
			}
		}
	}

	private void attachEverywhere() {
		watchNewLoggers();
		this.loggers.getLoggerList().forEach(this::attach);
	}

	private void watchNewLoggers() {
		if (!this.loggers.getTurboFilterList().contains(this.newLoggers)) {
			synchronized (this.newLoggers) {
				if (this.rule != null && !this.loggers.getTurboFilterList().contains(this.newLoggers)) {
					this.loggers.getTurboFilterList().add(0, this.newLoggers);
				}
			}
		}
	}

	private void attach(Logger logger) {
		if (!logger.isAttached(this)) {
			synchronized (logger) {
				if (this.rule != null && !logger.isAttached(this)) {
					this.fields.addFirst(logger, this);
				}
			}
		}
	}

	private void remove() {
		synchronized (this.newLoggers) {
			this.rule = null;
			this.loggers.getTurboFilterList().remove(this.newLoggers);
		}
		for (Logger logger : this.loggers.getLoggerList()) {
			synchronized (logger) {
				this.fields.removeFirst(logger, this);
			}
		}
		this.lastMasked = null;
	}

	/** Logback announces no new logger, but asks the turbo filters before each event. */
	private final class AttachingTurboFilter extends TurboFilter {

		@Override
		public FilterReply decide(@Nullable Marker marker, Logger logger, Level level, @Nullable String format,
				Object @Nullable [] arguments, @Nullable Throwable thrown) {
			attach(logger);
			return FilterReply.NEUTRAL;
		}

	}

	/**
	 * Comes back after a reset, before any other appender does. A listener must not be
	 * removed while the listeners are called, so this one lets the next reset drop it.
	 */
	private final class AttachingLoggerContextListener implements LoggerContextListener {

		@Override
		public boolean isResetResistant() {
			return LogbackMaskingAppender.this.rule != null;
		}

		@Override
		public void onReset(LoggerContext context) {
			MaskingRule rule = LogbackMaskingAppender.this.rule;
			if (rule != null) {
				rule.loggingWasReset();
				attachEverywhere();
			}
		}

		@Override
		public void onStart(LoggerContext context) {
			attachEverywhere();
		}

		@Override
		public void onStop(LoggerContext context) {
		}

		@Override
		public void onLevelChange(Logger logger, Level level) {
		}

	}

}
