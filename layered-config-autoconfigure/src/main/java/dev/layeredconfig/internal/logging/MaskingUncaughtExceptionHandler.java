package dev.layeredconfig.internal.logging;

import java.util.Objects;

import dev.layeredconfig.Subscription;

/**
 * Masks the stack trace that the JVM prints when a failure leaves {@code main}. Boot puts
 * its own handler above this one, and passes on only what it has not logged.
 */
record MaskingUncaughtExceptionHandler(Thread.UncaughtExceptionHandler next,
		MaskingRule rule) implements Thread.UncaughtExceptionHandler {

	/** Returns what takes the handler off again, unless another is above it by then. */
	static Subscription install(Thread thread, MaskingRule rule) {
		MaskingUncaughtExceptionHandler handler = new MaskingUncaughtExceptionHandler(
				thread.getUncaughtExceptionHandler(), rule);
		thread.setUncaughtExceptionHandler(handler);
		return () -> {
			if (handler.equals(thread.getUncaughtExceptionHandler())) {
				thread.setUncaughtExceptionHandler(handler.next());
			}
		};
	}

	@Override
	public void uncaughtException(Thread thread, Throwable thrown) {
		this.next.uncaughtException(thread, Objects
			.requireNonNullElse(MaskedException.copyOf(thrown, this.rule.secretsFor(true, thread.getName())), thrown));
	}

}
