package dev.layeredconfig.internal.logging;

import java.lang.reflect.Field;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.LoggingEvent;
import ch.qos.logback.classic.spi.ThrowableProxy;
import ch.qos.logback.core.Appender;
import ch.qos.logback.core.spi.AppenderAttachableImpl;

import org.springframework.util.Assert;
import org.springframework.util.ReflectionUtils;

/**
 * The non-public fields of Logback that masking needs. Logback has no way to rewrite an
 * event, and wrapping the appenders would hide them from code that looks them up, and
 * miss those that are added later.
 */
final class LogbackFields {

	final Field message = find(LoggingEvent.class, "message");

	final Field formattedMessage = find(LoggingEvent.class, "formattedMessage");

	final Field arguments = find(LoggingEvent.class, "argumentArray");

	final Field mdc = find(LoggingEvent.class, "mdcPropertyMap");

	final Field throwable = find(LoggingEvent.class, "throwableProxy");

	final Field throwableClassName = find(ThrowableProxy.class, "className");

	private final Field attachable = find(Logger.class, "aai");

	private static Field find(Class<?> type, String name) {
		Field field = ReflectionUtils.findField(type, name);
		Assert.state(field != null, () -> type.getName() + " has no field " + name);
		ReflectionUtils.makeAccessible(field);
		return field;
	}

	/** Puts an appender before a logger's others. The caller holds the logger's lock. */
	void addFirst(Logger logger, Appender<ILoggingEvent> appender) {
		ReflectionUtils.setField(this.attachable, logger,
				new PrecededAppenderAttachable(appender, appendersOf(logger)));
	}

	/** Undoes {@link #addFirst}. The caller holds the logger's lock. */
	void removeFirst(Logger logger, Appender<ILoggingEvent> appender) {
		ReflectionUtils.setField(this.attachable, logger,
				PrecededAppenderAttachable.without(appender, appendersOf(logger)));
	}

	@SuppressWarnings("unchecked")
	private AppenderAttachableImpl<ILoggingEvent> appendersOf(Logger logger) {
		Object attached = ReflectionUtils.getField(this.attachable, logger);
		return (attached != null) ? (AppenderAttachableImpl<ILoggingEvent>) attached : new AppenderAttachableImpl<>();
	}

}
