package dev.layeredconfig.internal.logging;

import dev.layeredconfig.Subscription;

/** One application's masking in one logging back end. Closing it removes the masking. */
interface BackEndHook extends Subscription {

	/** Waits for the events that have been logged, but have not reached the masking. */
	default void awaitQueuedEvents() {
	}

}
