package dev.layeredconfig.vault.internal;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;

import dev.layeredconfig.vault.internal.FakeVault.Answer;
import tools.jackson.databind.JsonNode;

/**
 * The stand-in's expiring things: tokens, and the users of its {@code database} mount. As
 * in Vault, time counts in whole seconds and a lease dies with its token.
 */
final class FakeLeases {

	private static final String PREFIX = "database/creds/";

	/** A token that is not here never expires. */
	final Map<String, Life> tokens = new ConcurrentHashMap<>();

	final AtomicInteger issued = new AtomicInteger();

	volatile int ttl = 3600;

	volatile int maxTtl = 86_400;

	volatile boolean renewable = true;

	private final Map<String, User> users = new ConcurrentHashMap<>();

	boolean hasExpired(String token) {
		return this.tokens.containsKey(token) && this.tokens.get(token).left() <= 0;
	}

	List<String> liveUsers() {
		return this.users.keySet().stream().filter(this::isLive).sorted().toList();
	}

	boolean isLive(String name) {
		User user = this.users.get(name);
		return user != null && user.life().left() > 0 && !hasExpired(user.token());
	}

	void drop(String name) {
		this.users.remove(name);
	}

	/** Gives null for a path that is not about leases. */
	Answer answer(String path, String token, JsonNode body) {
		Life life = this.tokens.get(token);
		String user = body.path("lease_id").asString("").replaceFirst(".*/", "");
		return switch (path) {
			case "auth/token/lookup-self" -> FakeVault.data((life == null) ? "{\"ttl\":0,\"expire_time\":null}"
					: "{\"ttl\":%d,\"creation_ttl\":%d,\"expire_time\":\"later\",\"renewable\":%b}"
						.formatted(Math.round(life.left()), life.ttl, life.renewable));
			case "auth/token/renew-self" -> renew(life, "{\"auth\":{\"lease_duration\":%d,\"renewable\":true}}");
			case "auth/token/revoke-self" -> {
				this.tokens.put(token, new Life(0, 0, false));
				yield new Answer(204, "");
			}
			case "sys/leases/renew" ->
				isLive(user) ? renew(this.users.get(user).life(), "{\"lease_duration\":%d,\"renewable\":true}")
						: new Answer(400, "{\"errors\":[\"lease not found\"]}");
			case "sys/leases/revoke" -> {
				drop(user);
				yield new Answer(204, "");
			}
			default -> path.startsWith(PREFIX) ? issue(path, token) : null;
		};
	}

	private Answer issue(String path, String token) {
		if (path.endsWith("/unknown")) {
			return new Answer(400, "{\"errors\":[\"unknown role: unknown\"]}");
		}
		String name = "user" + this.issued.incrementAndGet();
		this.users.put(name, new User(token, new Life(this.ttl, this.maxTtl, this.renewable)));
		return new Answer(200, """
				{"lease_id":"%s/%s","lease_duration":%d,"renewable":%b,
				"data":{"username":"%2$s","password":"hush-%2$s"}}""".formatted(path, name, this.ttl, this.renewable));
	}

	private static Answer renew(Life life, String reply) {
		if (life == null || !life.renewable) {
			return new Answer(400, "{\"errors\":[\"lease is not renewable\"]}");
		}
		long granted = life.renew();
		return (granted > 0) ? new Answer(200, reply.formatted(granted))
				: new Answer(500, "{\"errors\":[\"past the max TTL, cannot renew\"]}");
	}

	private record User(String token, Life life) {
	}

	static final class Life {

		private final long born = System.nanoTime();

		private final int ttl;

		private final int maxTtl;

		private final boolean renewable;

		private volatile long end;

		Life(int ttl, int maxTtl, boolean renewable) {
			this.ttl = ttl;
			this.maxTtl = maxTtl;
			this.renewable = renewable;
			this.end = this.born + TimeUnit.SECONDS.toNanos(ttl);
		}

		double left() {
			return (this.end - System.nanoTime()) / 1e9;
		}

		long renew() {
			long now = System.nanoTime();
			long granted = Math.min(this.ttl, this.maxTtl - TimeUnit.NANOSECONDS.toSeconds(now - this.born));
			if (granted > 0) {
				this.end = now + TimeUnit.SECONDS.toNanos(granted);
			}
			return granted;
		}

	}

}
