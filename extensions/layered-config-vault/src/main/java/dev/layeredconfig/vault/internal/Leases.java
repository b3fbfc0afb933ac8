package dev.layeredconfig.vault.internal;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Predicate;

import dev.layeredconfig.spi.LoadContext;
import dev.layeredconfig.spi.SecretName;
import dev.layeredconfig.spi.SourceException;
import dev.layeredconfig.vault.internal.Transport.CallLimits;

/**
 * Hands leases to the load, and revokes our own tokens that made any when the application
 * closes. Vault's default policy lets a token revoke itself, but not a lease.
 */
final class Leases implements AutoCloseable {

	private final Set<Token> ownTokens = ConcurrentHashMap.newKeySet();

	private final Predicate<Token> hasSuccessor;

	private final Consumer<String> notices;

	Leases(Predicate<Token> hasSuccessor, Consumer<String> notices) {
		this.hasSuccessor = hasSuccessor;
		this.notices = notices;
	}

	void take(SecretName name, String id, Reply reply, Token token, LoadContext context) {
		if (token.isOwn()) {
			this.ownTokens.removeIf((earlier) -> earlier.term().hasEnded());
			this.ownTokens.add(token);
		}
		try {
			if (!context.retry(() -> token.learnLife(CallLimits.of(context)))) {
				context.notice("Vault does not tell when its token expires, and leases end with the token. "
						+ "Grant read on auth/token/lookup-self");
			}
			// A token from an earlier load may have little time left.
			token.renew(CallLimits.wellWithin(token.term().left()));
		}
		catch (SourceException ex) {
			// Failing the read would have it repeated, and a second secret issued.
			context.notice("The Vault token could not be checked after a lease was taken: " + ex.getMessage());
		}
		finally {
			// Only now, since the first renewal is planned from the time left.
			context.lease(name, new DynamicLease(id, reply, token, this.hasSuccessor, this.notices));
		}
	}

	@Override
	public void close() {
		for (Token token : this.ownTokens) {
			try {
				if (!token.term().hasEnded()) {
					token.revoke(CallLimits.forRevocation());
				}
			}
			catch (SourceException ex) {
				this.notices
					.accept("The Vault token was not revoked, and stays valid until it expires: " + ex.getMessage());
			}
		}
		this.ownTokens.clear();
	}

}
