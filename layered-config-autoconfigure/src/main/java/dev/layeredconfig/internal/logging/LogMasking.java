package dev.layeredconfig.internal.logging;

import java.util.Arrays;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;

import dev.layeredconfig.Subscription;
import dev.layeredconfig.internal.secrecy.SecretMatcher;
import dev.layeredconfig.internal.secrecy.SecretTexts;
import dev.layeredconfig.internal.secrecy.SeenSecrets;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.SpringApplication;

/**
 * Decides which events lose one application's secrets, and for how long. With
 * {@code mask-logs} all do, and otherwise those that may tell of a failed start. Logging
 * is not touched before the pipeline has run, so a dormant application never is.
 */
public final class LogMasking implements MaskingRule {

	private final SeenSecrets secrets = new SeenSecrets();

	private final Thread starter = Thread.currentThread();

	private final @Nullable ClassLoader loader;

	private final BooleanSupplier isCommand;

	private volatile Phase phase;

	private volatile boolean everything;

	private boolean closed;

	private @Nullable LoggingBackEnds backEnds;

	private @Nullable Subscription uncaught;

	private LogMasking(Phase phase, @Nullable ClassLoader loader, BooleanSupplier isCommand) {
		this.phase = phase;
		this.loader = loader;
		this.isCommand = isCommand;
	}

	/**
	 * Makes the masking of the {@code SpringApplication} that this thread is starting.
	 * @param isCommand tells whether the run may end without being ready or failing
	 */
	public static LogMasking ofStart(@Nullable ClassLoader loader, BooleanSupplier isCommand) {
		return new LogMasking(Phase.STARTING, loader, isCommand);
	}

	/** Makes the masking of a configuration that no {@code SpringApplication} starts. */
	public static LogMasking withoutStart(ClassLoader loader) {
		return new LogMasking(Phase.RUNNING, loader, () -> false);
	}

	/**
	 * Takes the secrets of a candidate, before the application's code gets them.
	 * @param maskLogs the candidate's setting, which can only switch masking on
	 * @param warnings is told if that setting cannot be honoured
	 */
	public void see(Supplier<SecretTexts> candidate, boolean maskLogs, Consumer<String> warnings) {
		String fault;
		synchronized (this) {
			this.everything |= maskLogs;
			if (this.closed || (this.phase == Phase.RUNNING && !this.everything)) {
				return;
			}
			this.secrets.add(candidate);
			if (this.phase == Phase.STARTING && this.uncaught == null) {
				this.uncaught = MaskingUncaughtExceptionHandler.install(this.starter, this);
			}
			this.backEnds = (this.backEnds != null) ? this.backEnds : new LoggingBackEnds(this, this.loader);
			fault = this.backEnds.fault();
		}
		if (this.everything) {
			// Otherwise the next thread that logs would have to read them.
			this.secrets.matcher();
			if (fault != null) {
				warnings.accept("layered-config.mask-logs has no effect, because " + fault);
			}
		}
	}

	/** Takes the setting of a change that was committed. */
	public synchronized void follow(boolean maskLogs) {
		this.everything = maskLogs;
		if (this.phase == Phase.RUNNING && !maskLogs) {
			unhook();
		}
	}

	public synchronized void ready() {
		this.phase = Phase.RUNNING;
		unhookThread();
		if (this.closed || !this.everything) {
			unhook();
		}
	}

	public void failed() {
		this.phase = Phase.FAILING;
	}

	/**
	 * Ends the masking with its application. A start that fails closes the application
	 * before Boot reports the failure, so there the masking stays.
	 */
	public synchronized void close() {
		this.closed = true;
		if (this.phase == Phase.STARTING && isReportingFailure()) {
			// Boot tells no listener of a failure in an ApplicationReadyEvent.
			failed();
		}
		else if (this.phase == Phase.RUNNING || (this.phase == Phase.STARTING && this.isCommand.getAsBoolean())) {
			unhook();
		}
	}

	@Override
	public SecretMatcher secretsFor(boolean trouble, String thread) {
		boolean masked = this.everything || switch (currentPhase()) {
			case STARTING -> trouble;
			case RUNNING -> false;
			case FAILING -> true;
			case FAILED -> trouble && thread.equals(this.starter.getName());
		};
		return masked ? this.secrets.matcher() : SecretMatcher.NONE;
	}

	/** After a failure, this means that another application is starting. */
	@Override
	public void loggingWasReset() {
		if (currentPhase() == Phase.FAILED) {
			unhook();
		}
	}

	private Phase currentPhase() {
		if (this.phase == Phase.FAILING && !isReportingFailure()) {
			this.phase = Phase.FAILED;
		}
		return this.phase;
	}

	/** Boot has no callback for the end of its report and of its clean-up. */
	private boolean isReportingFailure() {
		return Arrays.stream(this.starter.getStackTrace())
			.anyMatch((frame) -> frame.getMethodName().equals("handleRunFailure")
					&& frame.getClassName().equals(SpringApplication.class.getName()));
	}

	private synchronized void unhook() {
		unhookThread();
		if (this.backEnds != null) {
			this.backEnds.close();
			this.backEnds = null;
			this.secrets.clear();
		}
	}

	private void unhookThread() {
		if (this.uncaught != null) {
			this.uncaught.close();
			this.uncaught = null;
		}
	}

	private enum Phase {

		/** Any warning may turn out to be part of a failure. */
		STARTING,

		RUNNING,

		/** Boot is reporting the failure, and closing the context. */
		FAILING,

		/** The caller of {@code run} has the exception, and may log it. */
		FAILED

	}

}
