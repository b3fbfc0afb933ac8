package dev.layeredconfig.vault.internal;

import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.Secret;
import dev.layeredconfig.spi.SourceException;
import dev.layeredconfig.vault.internal.Transport.CallLimits;
import org.jspecify.annotations.Nullable;

/**
 * A token and what is known of its life. It keeps its server and client, so its leases
 * can be renewed and revoked whatever later loads do to the settings.
 */
final class Token {

	private static final Request LOOK_UP = Request.get("auth/token/lookup-self", "");

	private static final Request RENEW = Request.post("auth/token/renew-self", Map.of());

	private static final Request REVOKE = Request.post("auth/token/revoke-self", Map.of());

	/** A look-up rounds to the nearest second. */
	private static final Duration ROUNDING = Duration.ofMillis(500);

	private final Transport transport;

	private final String address;

	private final @Nullable Secret value;

	private final boolean own;

	private final Consumer<String> notices;

	private volatile Term term = Term.endless();

	/** What a renewal gives while the maximum age is far off. */
	private volatile Duration fullLength = Duration.ZERO;

	private volatile boolean renewable;

	private volatile boolean nearMaximumAge;

	/**
	 * A request that the policy has allowed, so that its denial means the token is gone.
	 */
	private volatile @Nullable Request probe;

	private volatile boolean lookedUp;

	private volatile boolean retired;

	Token(Transport transport, String address, Login.Grant grant, Consumer<String> notices) {
		this.transport = transport;
		this.address = address;
		this.value = grant.token();
		this.notices = notices;
		Reply login = grant.login();
		this.own = login != null;
		if (login != null) {
			this.term = Term.issued(login, "auth", "lease_duration");
			this.fullLength = this.term.length();
			this.renewable = login.isTrue("auth", "renewable");
		}
	}

	Reply send(Request request, CallLimits limits) {
		return this.transport.send(this.address, request, this.value, limits);
	}

	/** Tells whether our login made this token, as opposed to its being given to us. */
	boolean isOwn() {
		return this.own;
	}

	boolean isAbsent() {
		return this.value == null;
	}

	boolean isSameAs(Token other) {
		return Objects.equals(this.value, other.value);
	}

	Term term() {
		return this.term;
	}

	/** Tells whether another load should start with this token. */
	boolean isFresh() {
		Term current = this.term;
		return !this.retired && current.left().compareTo(current.length().dividedBy(10)) > 0;
	}

	/**
	 * Tells whether this given token is in its last second. Vault would still issue a
	 * secret with it, which would be due for replacement at once.
	 */
	boolean isSpent(CallLimits limits) {
		if (this.own || (this.renewable && !this.nearMaximumAge) || this.term.left().toSeconds() > 0) {
			return false;
		}
		learnLife(limits);
		return this.term.left().toSeconds() <= 0;
	}

	/** Keeps later loads from using this token. Its leases still do. */
	void retire() {
		this.retired = true;
	}

	/** Notes that Vault no longer knows the token, which leaves its leases no time. */
	void end() {
		if (!isAbsent()) {
			this.term = Term.ended();
		}
	}

	/**
	 * Asks Vault about the token. A dead token and a missing policy rule both give 403,
	 * but a live token may usually look itself up. One that could before, and now cannot,
	 * has ended.
	 */
	Reply lookUp(CallLimits limits) {
		Reply reply = send(LOOK_UP, limits).available();
		if (reply.status() == 200) {
			this.probe = LOOK_UP;
		}
		else if (reply.status() == 403 && LOOK_UP.equals(this.probe)) {
			end();
		}
		return reply;
	}

	/** Tells, after a 403, whether the cause is surely that the token is gone. */
	boolean isGone(CallLimits limits) {
		Request allowed = this.probe;
		if (allowed != null && !this.term.hasEnded() && send(allowed, limits).available().status() == 403) {
			end();
		}
		return this.term.hasEnded();
	}

	/**
	 * Finds out how long a given token lives, and whether any token may look itself up.
	 * @return false if the policy hides that
	 */
	boolean learnLife(CallLimits limits) {
		if (isAbsent() || (this.own && this.lookedUp)) {
			return true;
		}
		Reply reply = lookUp(limits);
		this.lookedUp = true;
		if (this.own) {
			return true;
		}
		Duration left = reply.seconds("data", "ttl");
		if (left == null) {
			return extend(send(RENEW, limits).available());
		}
		boolean endless = left.isZero() && reply.text("data", "expire_time") == null;
		this.term = endless ? Term.endless() : new Term(reply.requestedAt(), left.minus(ROUNDING));
		this.fullLength = Objects.requireNonNullElse(reply.seconds("data", "creation_ttl"), left);
		this.renewable = reply.isTrue("data", "renewable");
		return true;
	}

	/**
	 * Renews the token once a quarter of its time has passed, so that leases which ask
	 * one after another cause one request.
	 * @return false if renewals will not keep it alive
	 */
	synchronized boolean renew(CallLimits limits) {
		if (!this.lookedUp) {
			learnLife(limits);
		}
		Term current = this.term;
		if (current.isEndless()) {
			return true;
		}
		Duration length = (current.length().compareTo(this.fullLength) < 0) ? current.length() : this.fullLength;
		if (current.left().compareTo(length.multipliedBy(3).dividedBy(4)) <= 0) {
			if (this.renewable) {
				requestRenewal(limits);
			}
			else {
				// Whoever gave it, such as Vault Agent, may have renewed it.
				learnLife(limits);
			}
		}
		return this.renewable && !this.nearMaximumAge;
	}

	private void requestRenewal(CallLimits limits) {
		Reply reply = send(RENEW, limits);
		if (!reply.isPastMaximumAge() && extend(reply.available())) {
			return;
		}
		this.renewable = false;
		if (reply.status() == 403) {
			if (isGone(limits)) {
				throw gone();
			}
			this.notices.accept("Vault denied the renewal of its token, so leases end when the token does. "
					+ "Unless the token was revoked, grant update on " + RENEW.path());
		}
	}

	private boolean extend(Reply renewal) {
		Duration granted = renewal.seconds("auth", "lease_duration");
		if (granted == null) {
			return false;
		}
		this.term = new Term(renewal.requestedAt(), granted);
		this.nearMaximumAge = granted.compareTo(this.fullLength) < 0;
		if (!this.nearMaximumAge) {
			this.fullLength = granted;
		}
		this.renewable = renewal.isTrue("auth", "renewable");
		this.probe = Objects.requireNonNullElse(this.probe, RENEW);
		return true;
	}

	/** Revokes the token, and with it every lease that it made. */
	void revoke(CallLimits limits) {
		Reply reply = send(REVOKE, limits);
		if (reply.status() != 403) {
			reply.accepted();
		}
		else if (!isGone(limits)) {
			this.notices.accept("Vault denied the revocation of its token, which stays valid until it expires. "
					+ "Grant update on " + REVOKE.path());
		}
	}

	static SourceException gone() {
		return new SourceException(Kind.DENIED, "the Vault token has expired or was revoked, and its leases with it");
	}

}
