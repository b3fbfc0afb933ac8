package dev.layeredconfig.internal.logging;

import java.util.Arrays;
import java.util.Objects;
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

	/**
	 * Leads to the whole application, which a failed start's hooks must not keep alive.
	 */
	private volatile BooleanSupplier isCommand;

	private volatile Phase phase;

	private volatile boolean everything;

	private volatile boolean closed;

	/** Beans still hold these when a later reload switches masking on. */
	private @Nullable Supplier<SecretTexts> secretsOfStart;

	private volatile @Nullable LoggingBackEnds backEnds;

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
			if (this.phase == Phase.STARTING) {
				this.secretsOfStart = candidate;
			}
			else if (this.backEnds == null && this.secretsOfStart != null) {
				this.secrets.add(this.secretsOfStart);
			}
			this.secrets.add(candidate);
			if (this.phase == Phase.STARTING && this.uncaught == null) {
				this.uncaught = MaskingUncaughtExceptionHandler.install(this.starter, this);
			}
			LoggingBackEnds hooked = Objects.requireNonNullElseGet(this.backEnds,
					() -> new LoggingBackEnds(this, this.loader));
			this.backEnds = hooked;
			fault = hooked.fault();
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
	public void follow(boolean maskLogs) {
		if (this.everything && !maskLogs) {
			awaitQueuedEvents();
		}
		synchronized (this) {
			this.everything = maskLogs;
			if (this.phase == Phase.RUNNING && !maskLogs) {
				unhook();
			}
		}
	}

	public void ready() {
		if (!this.everything) {
			awaitQueuedEvents();
		}
		synchronized (this) {
			this.phase = Phase.RUNNING;
			unhookThread();
			if (this.closed || !this.everything) {
				unhook();
			}
		}
	}

	public synchronized void failed() {
		this.phase = Phase.FAILING;
		this.isCommand = () -> false;
		this.secretsOfStart = null;
	}

	/**
	 * Ends the masking with its application. A start that fails closes the application
	 * before Boot reports the failure, so there the masking stays.
	 */
	public void close() {
		awaitQueuedEvents();
		end();
	}

	private synchronized void end() {
		this.closed = true;
		this.secretsOfStart = null;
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
		Phase now = currentPhase();
		boolean masked = this.everything || switch (now) {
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
		else if (this.closed && this.phase == Phase.STARTING && hasEndedUnannounced()) {
			this.phase = Phase.RUNNING;
			unhook();
		}
		return this.phase;
	}

	/** Boot has no callback for the end of its report and of its clean-up. */
	private boolean isReportingFailure() {
		return isStarterIn("handleRunFailure");
	}

	/** A start is neither ready nor failed if a runner has closed the context. */
	private boolean hasEndedUnannounced() {
		// It may have failed while its stack was being read.
		return !isStarterIn("run") && this.phase == Phase.STARTING;
	}

	private boolean isStarterIn(String method) {
		return Arrays.stream(this.starter.getStackTrace())
			.anyMatch((frame) -> frame.getMethodName().equals(method)
					&& frame.getClassName().equals(SpringApplication.class.getName()));
	}

	/** Is called without the lock, which the thread that empties a queue may need. */
	private void awaitQueuedEvents() {
		LoggingBackEnds hooked = this.backEnds;
		if (hooked != null) {
			hooked.awaitQueuedEvents();
		}
	}

	private synchronized void unhook() {
		unhookThread();
		LoggingBackEnds hooked = this.backEnds;
		if (hooked != null) {
			hooked.close();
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
