package dev.layeredconfig.spi;

import java.util.Objects;

import dev.layeredconfig.Problem;

/**
 * A layer, secret or key cannot be had. The message goes into the report after the
 * location or reference: it names the cause and the fix, and never quotes a value. There
 * is no cause, since a parser's or client's exception may quote one.
 */
public final class SourceException extends RuntimeException {

	private static final long serialVersionUID = 1L;

	private final Problem.Kind kind;

	private final boolean connectFailure;

	/**
	 * Makes the exception.
	 * @param kind {@code NOT_FOUND} is forgiven where a layer or reference is optional;
	 * {@code THROTTLED} and {@code UNREACHABLE} are retried until the deadline
	 * @param message such as "denied; grant secretsmanager:GetSecretValue"
	 */
	public SourceException(Problem.Kind kind, String message) {
		this(kind, message, false);
	}

	private SourceException(Problem.Kind kind, String message, boolean connectFailure) {
		super(message, null);
		this.kind = kind;
		this.connectFailure = connectFailure;
	}

	/**
	 * Makes the exception for a call that got no answer. It is {@code UNREACHABLE}, and
	 * perhaps a {@link #isConnectFailure connect failure}. If a proxy refused the call,
	 * it is {@code DENIED} and says so in place of the message.
	 * @param message such as "cannot reach vault:8200; check the address"
	 * @param failure what the client threw, which is examined and not kept
	 * @return the exception to throw
	 */
	public static SourceException unreachable(String message, Throwable failure) {
		String refusal = NetworkFailures.proxyRefusal(failure);
		return (refusal != null) ? new SourceException(Problem.Kind.DENIED, refusal)
				: new SourceException(Problem.Kind.UNREACHABLE, message, NetworkFailures.isConnectFailure(failure));
	}

	/**
	 * Tells whether the connection was refused, the host unknown or its certificate not
	 * trusted. The address is then more often wrong than down, so a call that fails only
	 * in this way is given up after six attempts, with at most 1.6 seconds of pauses.
	 * @return true if no connection was made
	 */
	public boolean isConnectFailure() {
		return this.connectFailure;
	}

	public Problem.Kind kind() {
		return this.kind;
	}

	@Override
	public String getMessage() {
		return Objects.requireNonNull(super.getMessage());
	}

}
