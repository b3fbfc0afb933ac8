package example.rotation;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/**
 * Vault's AppRole login and database engine on a loopback port. It creates real roles.
 * When a lease or its token expires or is revoked, the role is dropped and its
 * connections are closed.
 */
final class DatabaseVault implements AutoCloseable {

	private static final String CREDENTIALS = "database/creds/shop";

	private static final Answer DONE = new Answer(204, "");

	volatile boolean sealed;

	private final Postgres database = Postgres.get();

	private final int ttl;

	private final Map<String, Life> tokens = new ConcurrentHashMap<>();

	private final Map<String, Lease> leases = new ConcurrentHashMap<>();

	private final List<Postgres.User> issued = new ArrayList<>();

	private final ScheduledExecutorService threads = Executors.newScheduledThreadPool(4);

	private final HttpServer server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);

	private long maxLeaseAge = 86_400;

	private long maxTokenAge = 86_400;

	/**
	 * Starts the server.
	 * @param ttl the seconds that a token or lease lasts without a renewal
	 */
	DatabaseVault(int ttl) throws IOException {
		this.ttl = ttl;
		this.server.createContext("/v1/", this::handle);
		this.server.setExecutor(this.threads);
		this.server.start();
		this.threads.scheduleWithFixedDelay(this::dropExpired, 0, 50, TimeUnit.MILLISECONDS);
	}

	String properties() {
		return """
				layered-config.vault.address=http://127.0.0.1:%d
				layered-config.vault.app-role.role-id=shop
				layered-config.vault.app-role.secret-id=%sid
				spring.datasource.url=%s
				spring.datasource.username=${vault@%s#username}
				spring.datasource.password=${vault@%4$s#password}
				""".formatted(this.server.getAddress().getPort(), Scenario.SECRET_MARK, this.database.url(),
				CREDENTIALS);
	}

	/** Sets the maximum ages in seconds. For what exists already they count from now. */
	synchronized void limitAges(long ofLeases, long ofTokens) {
		this.maxLeaseAge = ofLeases;
		this.maxTokenAge = ofTokens;
		this.leases.values().forEach((lease) -> lease.life().limit(ofLeases));
		this.tokens.values().forEach((token) -> token.limit(ofTokens));
	}

	synchronized void revokeTokens() {
		this.tokens.values().forEach(Life::end);
		dropExpired();
	}

	synchronized List<Postgres.User> issued() {
		return List.copyOf(this.issued);
	}

	int logins() {
		return this.tokens.size();
	}

	private synchronized void dropExpired() {
		this.leases.forEach((id, lease) -> {
			if (lease.life().hasEnded() || lease.token().hasEnded()) {
				this.database.drop(this.leases.remove(id).user());
			}
		});
	}

	private void handle(HttpExchange exchange) throws IOException {
		try (exchange) {
			Answer answer = this.sealed ? Answer.error(503, "Vault is sealed")
					: answer(exchange.getRequestURI().getPath().substring("/v1/".length()),
							this.tokens.get(String.valueOf(exchange.getRequestHeaders().getFirst("X-Vault-Token"))),
							JsonMapper.shared().readTree(exchange.getRequestBody().readAllBytes()));
			byte[] body = answer.body().getBytes(StandardCharsets.UTF_8);
			exchange.getResponseHeaders().set("Content-Type", "application/json");
			exchange.sendResponseHeaders(answer.status(), (body.length > 0) ? body.length : -1);
			exchange.getResponseBody().write(body);
		}
	}

	private synchronized Answer answer(String path, Life token, JsonNode body) {
		if (path.equals("auth/approle/login")) {
			String value = Scenario.SECRET_MARK + UUID.randomUUID();
			this.tokens.put(value, new Life(this.maxTokenAge));
			return Answer.ok("{'auth':{'client_token':'%s','lease_duration':%d,'renewable':true}}", value,
					this.tokens.get(value).extend(this.ttl));
		}
		if (token == null || token.hasEnded()) {
			return Answer.error(403, "permission denied");
		}
		Lease lease = this.leases.get(body.path("lease_id").asString(""));
		return switch (path) {
			case "sys/internal/ui/mounts/" + CREDENTIALS ->
				Answer.ok("{'data':{'path':'database/','type':'database'}}");
			case CREDENTIALS -> issue(token);
			case "auth/token/lookup-self" ->
				Answer.ok("{'data':{'ttl':%d,'creation_ttl':%d,'expire_time':'later','renewable':true}}",
						token.secondsLeft(), this.ttl);
			case "auth/token/renew-self" -> renew(token, "{'auth':{'lease_duration':%d,'renewable':true}}");
			case "auth/token/revoke-self" -> revoke(token);
			case "sys/leases/renew" -> (lease != null) ? renew(lease.life(), "{'lease_duration':%d,'renewable':true}")
					: Answer.error(400, "lease not found");
			case "sys/leases/revoke" -> (lease != null) ? revoke(lease.life()) : DONE;
			default -> Answer.error(403, "permission denied");
		};
	}

	private Answer issue(Life token) {
		Postgres.User user = this.database.newUser();
		Life life = new Life(this.maxLeaseAge);
		String id = CREDENTIALS + "/" + UUID.randomUUID();
		this.issued.add(user);
		this.leases.put(id, new Lease(user, life, token));
		return Answer.ok(
				"{'lease_id':'%s','lease_duration':%d,'renewable':true,'data':{'username':'%s','password':'%s'}}", id,
				life.extend(this.ttl), user.name(), user.password());
	}

	private Answer renew(Life life, String reply) {
		long granted = life.extend(this.ttl);
		return (granted > 0) ? Answer.ok(reply, granted) : Answer.error(400, "past the max TTL, cannot renew");
	}

	private Answer revoke(Life life) {
		life.end();
		dropExpired();
		return DONE;
	}

	@Override
	public void close() {
		this.server.stop(0);
		this.threads.shutdown();
	}

	private record Lease(Postgres.User user, Life life, Life token) {
	}

	private record Answer(int status, String body) {

		static Answer ok(String json, Object... values) {
			return new Answer(200, json.replace('\'', '"').formatted(values));
		}

		static Answer error(int status, String message) {
			return new Answer(status, "{\"errors\":[\"" + message + "\"]}");
		}

	}

	private static final class Life {

		private long end;

		private long latestEnd;

		Life(long maxAge) {
			limit(maxAge);
		}

		void limit(long seconds) {
			this.latestEnd = System.nanoTime() + TimeUnit.SECONDS.toNanos(seconds);
		}

		/** Returns the seconds granted. Vault counts whole ones. */
		long extend(long seconds) {
			long now = System.nanoTime();
			long granted = Math.min(seconds, Math.round((this.latestEnd - now) / 1e9));
			if (granted > 0) {
				this.end = now + TimeUnit.SECONDS.toNanos(granted);
			}
			return granted;
		}

		long secondsLeft() {
			return Math.round((this.end - System.nanoTime()) / 1e9);
		}

		void end() {
			this.end = System.nanoTime();
		}

		boolean hasEnded() {
			return System.nanoTime() - this.end >= 0;
		}

	}

}
