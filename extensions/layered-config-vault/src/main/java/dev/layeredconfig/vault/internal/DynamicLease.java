package dev.layeredconfig.vault.internal;

import java.time.Duration;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.spi.Lease;
import dev.layeredconfig.spi.SourceException;
import dev.layeredconfig.vault.internal.Transport.CallLimits;

/**
 * The lease of a dynamic secret. It dies with the token that made it, so the two are
 * renewed together.
 */
final class DynamicLease implements Lease {

	private static final Duration VAULT_PRECISION = Duration.ofSeconds(1);

	private final String id;

	private final Token token;

	private final Duration fullLength;

	private final Predicate<Token> hasSuccessor;

	private final Consumer<String> notices;

	private volatile Term term;

	private volatile boolean renewable;

	/**
	 * Makes the lease that a reply announces.
	 * @param hasSuccessor tells whether the next load would have another token
	 */
	DynamicLease(String id, Reply reply, Token token, Predicate<Token> hasSuccessor, Consumer<String> notices) {
		this.id = id;
		this.token = token;
		this.hasSuccessor = hasSuccessor;
		this.notices = notices;
		this.term = Term.issued(reply, "lease_duration");
		this.fullLength = this.term.length();
		this.renewable = reply.isTrue("renewable");
	}

	@Override
	public Duration timeLeft() {
		Duration ofLease = this.term.left();
		Duration ofToken = this.token.term().left();
		return (ofLease.compareTo(ofToken) < 0) ? ofLease : ofToken;
	}

	@Override
	public boolean renew() {
		boolean tokenLasts = this.token.renew(CallLimits.wellWithin(timeLeft()))
				|| this.token.term().left().compareTo(this.fullLength) >= 0;
		if (this.token.term().hasEnded()) {
			throw Token.gone();
		}
		boolean leaseLasts = this.term.isEndless() || (this.renewable && extend());
		if (tokenLasts) {
			return leaseLasts;
		}
		if (this.token.isOwn() || this.hasSuccessor.test(this.token)) {
			this.token.retire();
			return false;
		}
		this.notices.accept("The Vault token is near its end, and its leases will end with it. "
				+ "Supply a new token, or use a login such as app-role, which can be repeated");
		// A successor would hang on this token too. It helps only if this lease ends
		// first.
		return leaseLasts || this.term.left().plus(VAULT_PRECISION).compareTo(this.token.term().left()) >= 0;
	}

	private boolean extend() {
		CallLimits limits = CallLimits.wellWithin(timeLeft());
		Reply reply = this.token.send(Request.post("sys/leases/renew",
				Map.of("lease_id", this.id, "increment", this.fullLength.toSeconds() + "s")), limits);
		if (reply.status() == 403) {
			if (this.token.isGone(limits)) {
				throw Token.gone();
			}
			this.notices.accept("Vault denied the renewal of a lease, so its secret is replaced instead. "
					+ "Unless the token was revoked, grant update on sys/leases/renew");
		}
		if (reply.status() == 403 || reply.isPastMaximumAge() || reply.says("errors", "not renewable")) {
			this.renewable = false;
			return false;
		}
		if (reply.says("errors", "lease not found") || reply.says("errors", "lease expired")) {
			this.term = Term.ended();
			throw new SourceException(Kind.DISABLED, "the lease has expired or was revoked");
		}
		if (reply.status() == 400) {
			// Such as a database that is down. The lease itself still stands.
			throw new SourceException(Kind.INVALID, "Vault could not renew the lease (HTTP 400); its log says why");
		}
		Duration granted = reply.successful().seconds("lease_duration");
		if (granted == null) {
			throw new SourceException(Kind.MALFORMED, "Vault's reply to a renewal holds no lease_duration");
		}
		this.term = new Term(reply.requestedAt(), granted);
		return granted.compareTo(this.fullLength) >= 0;
	}

	@Override
	public void revoke() {
		CallLimits limits = CallLimits.forRevocation();
		Reply reply = this.token.send(Request.post("sys/leases/revoke", Map.of("lease_id", this.id)), limits);
		if (reply.status() != 403) {
			reply.accepted();
			this.term = Term.ended();
		}
		else if (!this.token.isGone(limits)) {
			this.notices.accept("Vault denied the revocation of a lease, which stays valid until it or its token ends. "
					+ "Grant update on sys/leases/revoke");
		}
	}

}
