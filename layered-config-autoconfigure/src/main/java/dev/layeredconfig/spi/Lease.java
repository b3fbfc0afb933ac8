package dev.layeredconfig.spi;

import java.time.Duration;

/**
 * The hold on a secret that expires. A store hands one to {@link LoadContext#lease} when
 * it fetches such a secret. The library then serves that value to later reloads, renews
 * it when half its time has passed, fetches a successor when it can be renewed no
 * further, and revokes it when nothing uses it any more. <pre>{@code
 * Grant grant = client.issue(name.name());
 * context.lease(name, new GrantLease(client, grant));
 * return Map.of(name, new SecretResult.Found(Secret.of(grant.json()), grant.id()));
 * }</pre>
 * <p>
 * A lease outlives its load, so it must not keep the {@link LoadContext}. Its calls to
 * the store need time limits of their own.
 */
public interface Lease {

	/**
	 * Tells how long the secret stays valid if it is not renewed. It must answer at once,
	 * on any thread.
	 * @return zero or less once it has ended
	 */
	Duration timeLeft();

	/**
	 * Extends the lease, with one attempt.
	 * @return false if it is near its maximum age, or cannot be renewed at all; the
	 * secret is then replaced
	 * @throws SourceException if that failed. {@code THROTTLED} and {@code UNREACHABLE}
	 * are tried again; after any other kind the secret is replaced
	 */
	default boolean renew() {
		return false;
	}

	/**
	 * Ends the secret's validity, with one attempt. It is called before the store is
	 * closed.
	 * @throws SourceException if that failed
	 */
	default void revoke() {
	}

	/**
	 * Tells whether a successor can be fetched while this secret is still valid.
	 * @return false if the store rotates the secret by itself. It is then never renewed,
	 * and is fetched again when its time is up
	 */
	default boolean overlapsSuccessor() {
		return true;
	}

}
