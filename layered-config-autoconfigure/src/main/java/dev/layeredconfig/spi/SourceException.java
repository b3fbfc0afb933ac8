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

	/**
	 * Makes the exception.
	 * @param kind {@code NOT_FOUND} is forgiven where a layer or reference is optional;
	 * {@code THROTTLED} and {@code UNREACHABLE} are retried
	 * @param message such as "denied; grant secretsmanager:GetSecretValue"
	 */
	public SourceException(Problem.Kind kind, String message) {
		super(message, null);
		this.kind = kind;
	}

	public Problem.Kind kind() {
		return this.kind;
	}

	@Override
	public String getMessage() {
		return Objects.requireNonNull(super.getMessage());
	}

}
