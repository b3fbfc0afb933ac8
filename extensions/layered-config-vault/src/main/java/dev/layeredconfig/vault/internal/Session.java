package dev.layeredconfig.vault.internal;

import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.spi.LoadContext;
import dev.layeredconfig.spi.SourceException;
import dev.layeredconfig.vault.internal.Transport.CallLimits;
import org.jspecify.annotations.Nullable;

/**
 * The current token for one server. A load logs in once, however many requests it makes
 * and whether or not that succeeds, unless it outlasts the token: secret ids have few
 * uses, and Vault locks out a role after five failures.
 */
final class Session {

	private final String address;

	private final Login login;

	private final Transport transport;

	private final Consumer<String> notices;

	private @Nullable Token token;

	private @Nullable SourceException refusal;

	/** The load that got the token or the refusal. */
	private @Nullable Load load;

	Session(String address, Login login, Transport transport, Consumer<String> notices) {
		this.address = address;
		this.login = login;
		this.transport = transport;
		this.notices = notices;
	}

	/**
	 * Sends a request with the token, and fails if it is denied.
	 * @param permission what to grant, if the request is denied
	 */
	Answer send(Request request, String permission, LoadContext context) {
		Answer answer = trySend(request, context);
		if (answer.reply().status() != 403) {
			return answer;
		}
		Token used = answer.token();
		if (used.isAbsent()) {
			throw new SourceException(Kind.DENIED, "denied, and there is no Vault token; set VAULT_TOKEN, or under "
					+ "layered-config.vault one of " + Login.SETTINGS);
		}
		throw new SourceException(Kind.DENIED,
				(!used.isOwn() && used.lookUp(CallLimits.of(context)).status() == 403)
						? "denied; the Vault token is expired or invalid, or else needs " + permission
						: "denied; grant " + permission);
	}

	/** Sends a request, and once more if a token kept from an earlier load has died. */
	Answer trySend(Request request, LoadContext context) {
		CallLimits limits = CallLimits.of(context);
		Token used = token(null, context);
		if (request.issuesSecret() && used.isSpent(limits)) {
			throw Token.gone();
		}
		Reply reply = used.send(request, limits);
		if (reply.status() == 403 && !isNew(used, context) && used.lookUp(limits).status() == 403) {
			Token refused = used;
			used = token(refused, context);
			reply = used.send(request, limits);
			if (used != refused && reply.available().status() != 403) {
				// No rule was missing, even if the policy hides the look-up.
				refused.end();
			}
		}
		return new Answer(reply, used);
	}

	/** Tells whether the next load would have a token other than this given one. */
	synchronized boolean hasSuccessor(Token ending) {
		if (this.login.isRepeatable() || (this.token != null && !this.token.isSameAs(ending) && this.token.isFresh())) {
			return true;
		}
		try {
			Token offered = obtain(CallLimits.wellWithin(ending.term().left()));
			if (offered.isSameAs(ending)) {
				return false;
			}
			this.token = offered;
			this.load = null;
			return true;
		}
		catch (SourceException ex) {
			this.notices.accept("No successor to the Vault token could be had: " + ex.getMessage());
			return false;
		}
	}

	private synchronized boolean isNew(Token used, LoadContext context) {
		return used == this.token && isCurrent(context);
	}

	private boolean isCurrent(LoadContext context) {
		return this.load != null && this.load.is(context);
	}

	private synchronized Token token(@Nullable Token dead, LoadContext context) {
		boolean sameLoad = isCurrent(context);
		if (sameLoad && this.refusal != null) {
			throw this.refusal;
		}
		Token current = this.token;
		if (current != null && (sameLoad ? !(current.isOwn() && current.term().hasEnded())
				: current != dead && this.login.keepsToken() && current.isFresh())) {
			return current;
		}
		try {
			current = obtain(CallLimits.of(context));
			this.token = current;
			this.refusal = null;
			this.load = Load.of(context);
			return current;
		}
		catch (SourceException ex) {
			if (ex.kind() != Kind.UNREACHABLE && ex.kind() != Kind.THROTTLED) {
				this.token = null;
				this.refusal = ex;
				this.load = Load.of(context);
			}
			throw ex;
		}
	}

	private Token obtain(CallLimits limits) {
		Login.Grant grant = this.login
			.grant((path, fields) -> this.transport.send(this.address, Request.post(path, fields), null, limits));
		Token obtained = new Token(this.transport, this.address, grant, this.notices);
		// A token that is given again stays one object, so that it is renewed once.
		return (this.token != null && !obtained.isOwn() && this.token.isSameAs(obtained)) ? this.token : obtained;
	}

	/** A reply, and the token that got it. */
	record Answer(Reply reply, Token token) {
	}

	/**
	 * A load, known by the span in which its deadline falls. It has many contexts, but
	 * they share that.
	 */
	record Load(long earliest, long latest) {

		static Load of(LoadContext context) {
			long before = System.nanoTime();
			long remaining = context.remaining().toNanos();
			return new Load(before + remaining, System.nanoTime() + remaining + TimeUnit.MILLISECONDS.toNanos(1));
		}

		boolean is(LoadContext context) {
			Load other = of(context);
			return other.latest - this.earliest >= 0 && this.latest - other.earliest >= 0;
		}

	}

}
