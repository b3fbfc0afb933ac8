package dev.layeredconfig.vault.internal;

import java.util.concurrent.TimeUnit;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.Secret;
import dev.layeredconfig.spi.LoadContext;
import dev.layeredconfig.spi.SourceException;
import org.jspecify.annotations.Nullable;

/**
 * The token for one server. A load logs in at most once, however many requests it makes
 * and whether or not that succeeds: secret ids have few uses, and Vault locks out a role
 * after five failures.
 */
final class Session {

	private final String address;

	private final Login login;

	private final Transport transport;

	private @Nullable Attempt latest;

	Session(String address, Login login, Transport transport) {
		this.address = address;
		this.login = login;
		this.transport = transport;
	}

	/**
	 * Sends a request with the token.
	 * @param permission what to grant, if the request is denied
	 */
	Reply send(Request request, String permission, LoadContext context) {
		Attempt attempt = attempt(null, context);
		Reply reply = send(request, attempt, context);
		if (reply.status() == 403 && !attempt.isOf(context) && !isLive(attempt, context)) {
			attempt = attempt(attempt, context);
			reply = send(request, attempt, context);
		}
		if (reply.status() != 403) {
			return reply;
		}
		if (attempt.token() == null) {
			throw new SourceException(Kind.DENIED, "denied, and there is no Vault token; set VAULT_TOKEN, or under "
					+ "layered-config.vault one of token, token-file, app-role.role-id and kubernetes.role");
		}
		boolean given = this.login instanceof Login.Token || this.login instanceof Login.TokenFile;
		throw new SourceException(Kind.DENIED,
				(given && !isLive(attempt, context))
						? "denied; the Vault token is expired or invalid, or else needs " + permission
						: "denied; grant " + permission);
	}

	private Reply send(Request request, Attempt attempt, LoadContext context) {
		return this.transport.send(this.address, request, attempt.token(), context);
	}

	// A dead token and a missing policy both give 403, but a live token may look itself
	// up.
	private boolean isLive(Attempt attempt, LoadContext context) {
		return send(Request.get("auth/token/lookup-self", ""), attempt, context).status() != 403;
	}

	private synchronized Attempt attempt(@Nullable Attempt dead, LoadContext context) {
		Attempt attempt = this.latest;
		if (attempt == null || attempt == dead || !(attempt.isOf(context) || attempt.isFresh())) {
			attempt = logIn(context);
			this.latest = attempt;
		}
		if (attempt.refusal() != null) {
			throw attempt.refusal();
		}
		return attempt;
	}

	private Attempt logIn(LoadContext context) {
		long start = System.nanoTime();
		try {
			Login.Grant grant = this.login
				.grant((path, fields) -> this.transport.send(this.address, Request.post(path, fields), null, context));
			return new Attempt(Load.of(context), grant.token(), start, grant.seconds(), null);
		}
		catch (SourceException ex) {
			if (ex.kind() == Kind.UNREACHABLE || ex.kind() == Kind.THROTTLED) {
				throw ex;
			}
			return new Attempt(Load.of(context), null, start, 0, ex);
		}
	}

	/**
	 * A load, known by the span in which its deadline falls. It has many contexts, but
	 * they share that.
	 */
	private record Load(long earliest, long latest) {

		static Load of(LoadContext context) {
			long before = System.nanoTime();
			long remaining = context.remaining().toNanos();
			return new Load(before + remaining, System.nanoTime() + remaining + TimeUnit.MILLISECONDS.toNanos(1));
		}

		boolean overlaps(Load other) {
			return other.latest - this.earliest >= 0 && this.latest - other.earliest >= 0;
		}

	}

	private record Attempt(Load load, @Nullable Secret token, long start, long seconds,
			@Nullable SourceException refusal) {

		boolean isOf(LoadContext context) {
			return this.load.overlaps(Load.of(context));
		}

		boolean isFresh() {
			return System.nanoTime() - this.start < TimeUnit.SECONDS.toNanos(this.seconds) / 10 * 9;
		}

	}

}
