package dev.layeredconfig.internal.logging;

import dev.layeredconfig.internal.secrecy.SecretMatcher;

/** What the hook in a logging back end asks of its application. */
interface MaskingRule {

	/**
	 * Returns the secrets to cut from an event, which may be none.
	 * @param trouble whether it is a warning or worse, or has an exception
	 * @param thread the name of the thread that logged it
	 */
	SecretMatcher secretsFor(boolean trouble, String thread);

	/** Tells that the back end is being configured anew. The hook may be closed here. */
	void loggingWasReset();

}
