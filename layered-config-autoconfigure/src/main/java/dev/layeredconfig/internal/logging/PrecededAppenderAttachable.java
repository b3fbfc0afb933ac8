package dev.layeredconfig.internal.logging;

import java.util.Iterator;

import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.Appender;
import ch.qos.logback.core.spi.AppenderAttachableImpl;
import org.jspecify.annotations.Nullable;

/**
 * A logger's appenders, preceded by one that is neither listed nor detached with them.
 * Applications cast the appenders that they list, or add one only if there is none.
 */
final class PrecededAppenderAttachable extends AppenderAttachableImpl<ILoggingEvent> {

	private final Appender<ILoggingEvent> first;

	private final AppenderAttachableImpl<ILoggingEvent> rest;

	PrecededAppenderAttachable(Appender<ILoggingEvent> first, AppenderAttachableImpl<ILoggingEvent> rest) {
		this.first = first;
		this.rest = rest;
	}

	/** Takes one first appender away, and leaves those of other applications. */
	static AppenderAttachableImpl<ILoggingEvent> without(Appender<ILoggingEvent> first,
			AppenderAttachableImpl<ILoggingEvent> all) {
		if (!(all instanceof PrecededAppenderAttachable preceded)) {
			return all;
		}
		return preceded.first.equals(first) ? preceded.rest
				: new PrecededAppenderAttachable(preceded.first, without(first, preceded.rest));
	}

	@Override
	public int appendLoopOnAppenders(ILoggingEvent event) {
		this.first.doAppend(event);
		return this.rest.appendLoopOnAppenders(event);
	}

	@Override
	public boolean isAttached(@Nullable Appender<ILoggingEvent> appender) {
		return this.first.equals(appender) || this.rest.isAttached(appender);
	}

	@Override
	public void detachAndStopAllAppenders() {
		this.first.stop();
		this.rest.detachAndStopAllAppenders();
	}

	@Override
	public void addAppender(Appender<ILoggingEvent> appender) {
		this.rest.addAppender(appender);
	}

	@Override
	public Iterator<Appender<ILoggingEvent>> iteratorForAppenders() {
		return this.rest.iteratorForAppenders();
	}

	@Override
	public @Nullable Appender<ILoggingEvent> getAppender(@Nullable String name) {
		return this.rest.getAppender(name);
	}

	@Override
	public boolean detachAppender(@Nullable Appender<ILoggingEvent> appender) {
		return this.rest.detachAppender(appender);
	}

	@Override
	public boolean detachAppender(@Nullable String name) {
		return this.rest.detachAppender(name);
	}

}
