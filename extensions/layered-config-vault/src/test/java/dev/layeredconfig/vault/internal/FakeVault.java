package dev.layeredconfig.vault.internal;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Stream;

import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLParameters;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsExchange;
import com.sun.net.httpserver.HttpsParameters;
import com.sun.net.httpserver.HttpsServer;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/**
 * Vault's documented API on a loopback port. The mounts {@code secret} and
 * {@code team/kv} are version 2, {@code old} is version 1, and {@code database} issues
 * users.
 */
final class FakeVault implements AutoCloseable {

	static final String DELETED = "deleted";

	static final Answer DENIED = new Answer(403, "{\"errors\":[\"permission denied\"]}");

	private static final Answer MISSING = new Answer(404, "{\"errors\":[]}");

	final List<String> paths = new CopyOnWriteArrayList<>();

	/** Each secret's versions as JSON, oldest first. */
	final Map<String, List<String>> secrets = new ConcurrentHashMap<>();

	final Set<String> tokens = ConcurrentHashMap.newKeySet();

	final Set<String> forbidden = ConcurrentHashMap.newKeySet();

	volatile String jwt = "hush-jwt";

	volatile String namespace;

	final FakeLeases leases = new FakeLeases();

	/** The seconds that a login's token lasts, and can be renewed up to. */
	volatile int lease = 3600;

	volatile int maxLease = 86_400;

	volatile String staticRole;

	/** Runs first, and may answer in the server's place. */
	volatile Gate gate = (exchange) -> null;

	private final ExecutorService threads = Executors.newCachedThreadPool();

	private final HttpServer server;

	/** With a context, the server speaks TLS and wants a client certificate. */
	FakeVault(SSLContext tls) {
		System.setProperty("sun.net.httpserver.nodelay", "true");
		try {
			InetSocketAddress loopback = new InetSocketAddress(InetAddress.getByName("127.0.0.1"), 0);
			this.server = (tls != null) ? HttpsServer.create(loopback, 200) : HttpServer.create(loopback, 200);
		}
		catch (IOException ex) {
			throw new UncheckedIOException(ex);
		}
		if (this.server instanceof HttpsServer https) {
			https.setHttpsConfigurator(new HttpsConfigurator(tls) {
				@Override
				public void configure(HttpsParameters parameters) {
					SSLParameters mutual = tls.getDefaultSSLParameters();
					mutual.setNeedClientAuth(true);
					parameters.setSSLParameters(mutual);
				}
			});
		}
		this.tokens.add("hush-token");
		this.secrets.put("secret/shop", List.of("{\"password\":\"hush-pw\"}"));
		this.server.createContext("/v1/", this::handle);
		this.server.setExecutor(this.threads);
		this.server.start();
	}

	String url() {
		return ((this.server instanceof HttpsServer) ? "https" : "http") + "://127.0.0.1:"
				+ this.server.getAddress().getPort();
	}

	long count(String part) {
		return this.paths.stream().filter((path) -> path.contains(part)).count();
	}

	private void handle(HttpExchange exchange) throws IOException {
		try (exchange) {
			String path = exchange.getRequestURI().getPath().substring(4);
			this.paths.add(path);
			Answer answer = this.gate.answer(exchange);
			answer = (answer != null) ? answer : answer(path, exchange);
			byte[] body = answer.body().getBytes(StandardCharsets.UTF_8);
			exchange.sendResponseHeaders(answer.status(), (body.length > 0) ? body.length : -1);
			exchange.getResponseBody().write(body);
		}
		catch (InterruptedException ex) {
			Thread.currentThread().interrupt();
		}
	}

	private Answer answer(String path, HttpExchange exchange) {
		JsonNode body = JsonMapper.shared().readTree(exchange.getRequestBody());
		if (!Objects.equals(this.namespace, exchange.getRequestHeaders().getFirst("X-Vault-Namespace"))) {
			return DENIED;
		}
		if (path.equals("auth/approle/login")) {
			return logIn(is(body, "role_id", "hush-role") && is(body, "secret_id", "hush-id"));
		}
		if (path.equals("auth/cluster/login")) {
			return logIn(is(body, "role", "shop") && is(body, "jwt", this.jwt));
		}
		if (path.equals("auth/jwt/login")) {
			return logIn(is(body, "role", "shop") && is(body, "jwt", this.jwt));
		}
		if (path.equals("auth/cert/login")) {
			return logIn(exchange instanceof HttpsExchange && is(body, "name", "shop"));
		}
		String token = String.valueOf(exchange.getRequestHeaders().getFirst("X-Vault-Token"));
		if (!this.tokens.contains(token) || this.leases.hasExpired(token) || this.forbidden.contains(path)) {
			return DENIED;
		}
		Answer aboutLeases = this.leases.answer(path, token, body);
		if (aboutLeases != null) {
			return aboutLeases;
		}
		if (path.equals("database/static-creds/shop")) {
			return data(this.staticRole);
		}
		if (path.startsWith("sys/internal/ui/mounts/database/")) {
			return data("{\"path\":\"database/\",\"type\":\"database\",\"options\":null}");
		}
		if (path.equals("transit/decrypt/sops")) {
			return is(body, "ciphertext", "vault:v1:d3JhcHBlZA==")
					? data("{\"plaintext\":\"WXOyh5zYwQOGFa4EyNGkWBjdF8kVpn5WEdH5Ur/N3rQ=\"}")
					: new Answer(400, "{\"errors\":[\"invalid ciphertext\"]}");
		}
		return keyValue(path, Objects.toString(exchange.getRequestURI().getQuery(), ""));
	}

	private static boolean is(JsonNode body, String field, String value) {
		return body.path(field).asString("").equals(value);
	}

	private Answer logIn(boolean valid) {
		if (!valid) {
			return new Answer(400, "{\"errors\":[\"invalid credentials hush\"]}");
		}
		String token = "hush-issued-" + this.paths.size();
		this.tokens.add(token);
		this.leases.tokens.put(token, new FakeLeases.Life(this.lease, this.maxLease, true));
		return new Answer(200, "{\"data\":null,\"auth\":{\"client_token\":\"" + token + "\",\"lease_duration\":"
				+ this.lease + ",\"renewable\":true}}");
	}

	private Answer keyValue(String path, String query) {
		String plain = path.replace("sys/internal/ui/mounts/", "");
		String mount = Stream.of("secret/", "team/kv/", "old/")
			.filter((plain + "/")::startsWith)
			.findAny()
			.orElse(null);
		if (mount == null) {
			return DENIED;
		}
		boolean versioned = !mount.equals("old/");
		if (!plain.equals(path)) {
			return data("{\"path\":\"" + mount + "\",\"type\":\"kv\",\"options\":"
					+ (versioned ? "{\"version\":\"2\"}" : "null") + "}");
		}
		boolean list = query.equals("list=true");
		String branch = versioned ? mount + (list ? "metadata" : "data") : "old";
		if (!path.startsWith(branch)) {
			return new Answer(404,
					"{\"data\":null,\"warnings\":[\"Invalid path for a versioned K/V secrets engine.\"]}");
		}
		String name = mount + path.substring(Math.min(branch.length() + 1, path.length()));
		return list ? list(name.endsWith("/") ? name : name + "/") : read(name, versioned, query);
	}

	private Answer list(String folder) {
		List<String> keys = this.secrets.keySet()
			.stream()
			.filter((name) -> name.startsWith(folder))
			.map((name) -> name.substring(folder.length()).replaceFirst("/.*", "/"))
			.distinct()
			.toList();
		return keys.isEmpty() ? MISSING : data(JsonMapper.shared().writeValueAsString(Map.of("keys", keys)));
	}

	private Answer read(String name, boolean versioned, String query) {
		List<String> versions = this.secrets.getOrDefault(name, List.of());
		int version = query.isEmpty() ? versions.size() : Integer.parseInt(query.replace("version=", ""));
		if (version < 1 || version > versions.size()) {
			return MISSING;
		}
		String json = versions.get(version - 1);
		if (json.equals(DELETED)) {
			return new Answer(404,
					"{\"data\":{\"data\":null,\"metadata\":{\"deletion_time\":\"2026-01-01T00:00:00Z\"}}}");
		}
		return data(versioned ? "{\"data\":" + json + ",\"metadata\":{\"version\":" + version + "}}" : json);
	}

	static Answer data(String json) {
		return new Answer(200,
				"{\"lease_id\":\"\",\"lease_duration\":60,\"data\":" + json + ",\"warnings\":null,\"auth\":null}");
	}

	@Override
	public void close() {
		this.server.stop(0);
		this.threads.shutdownNow();
	}

	interface Gate {

		Answer answer(HttpExchange exchange) throws IOException, InterruptedException;

	}

	record Answer(int status, String body) {
	}

}
