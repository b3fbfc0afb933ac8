package dev.layeredconfig.internal.convert;

/** Says why a value is refused, in words that do not quote it. */
public final class RefusedValueException extends RuntimeException {

	private static final long serialVersionUID = 1L;

	public RefusedValueException(String message) {
		super(message, null, false, false);
	}

}
