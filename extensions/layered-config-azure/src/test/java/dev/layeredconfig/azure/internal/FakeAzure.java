package dev.layeredconfig.azure.internal;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

import com.azure.core.util.BinaryData;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;

/**
 * Entra ID's token endpoint and one vault, over HTTPS on a loopback port.
 */
final class FakeAzure implements AutoCloseable {

	static final String TOKEN = "fake-access-token";

	/** An error's text, which must not be passed on. */
	static final String QUOTE = "No hunter2 for " + TOKEN;

	static final String DATA_KEY = "0mJsPQzv5oq3s44vkWTuFhikn3SGct5O96d2_poqf3U";

	static final String CIPHERTEXT = "d3JhcHBlZC1kYXRhLWtleQ";

	static {
		System.setProperty("sun.net.httpserver.nodelay", "true");
	}

	final List<String> requests = new CopyOnWriteArrayList<>();

	final List<String> logins = new CopyOnWriteArrayList<>();

	volatile int loginStatus = 200;

	/** How many logins meet a gateway's error page first. */
	volatile int outages;

	volatile String resource = "https://vault.azure.net";

	/** Sees each vault request first, and answers it by returning true. */
	volatile Interceptor interceptor = (exchange) -> false;

	// A null version is a disabled one.
	private final Map<String, List<String>> secrets = new ConcurrentSkipListMap<>(String.CASE_INSENSITIVE_ORDER);

	private final ExecutorService threads = Executors.newCachedThreadPool();

	private final HttpsServer server = HttpsServer.create(new InetSocketAddress("127.0.0.1", 0), 128);

	FakeAzure() throws IOException {
		this.server.setHttpsConfigurator(new HttpsConfigurator(LoopbackTls.CONTEXT));
		this.server.setExecutor(this.threads);
		this.server.createContext("/", this::serve);
		this.server.start();
	}

	static String version(int number) {
		return "%032d".formatted(number);
	}

	String url() {
		return "https://127.0.0.1:" + this.server.getAddress().getPort();
	}

	FakeAzure secret(String name, String value) {
		this.secrets.computeIfAbsent(name, (key) -> new ArrayList<>()).add(value);
		return this;
	}

	private void serve(HttpExchange exchange) throws IOException {
		try (exchange) {
			String body = new String(exchange.getRequestBody().readAllBytes(), StandardCharsets.UTF_8);
			if (exchange.getRequestURI().getPath().endsWith("/oauth2/v2.0/token")) {
				logIn(exchange, URLDecoder.decode(body, StandardCharsets.UTF_8));
				return;
			}
			this.requests.add(exchange.getRequestURI().toString());
			if (!("Bearer " + TOKEN).equals(exchange.getRequestHeaders().getFirst("Authorization"))) {
				exchange.getResponseHeaders()
					.set("WWW-Authenticate", "Bearer authorization=\"https://login.cloud.test/tenant\", resource=\""
							+ this.resource + "\"");
				error(exchange, 401, "Unauthorized", null);
			}
			else if (!this.interceptor.answers(exchange)) {
				route(exchange, exchange.getRequestURI().getPath().substring(1).split("/"), body);
			}
		}
		catch (InterruptedException ex) {
			Thread.currentThread().interrupt();
		}
	}

	private void logIn(HttpExchange exchange, String form) throws IOException {
		this.logins.add(form);
		if (this.logins.size() <= this.outages) {
			reply(exchange, 502, "<html>");
			return;
		}
		reply(exchange, this.loginStatus,
				(this.loginStatus == 200) ? Map.of("access_token", TOKEN, "token_type", "Bearer", "expires_in", 3600)
						: Map.of("error", "invalid_client", "error_description", "AADSTS7000215: Invalid secret."));
	}

	private void route(HttpExchange exchange, String[] path, String body) throws IOException {
		String query = String.valueOf(exchange.getRequestURI().getQuery());
		if (!query.contains("api-version=7.4") || (query.contains("maxresults") && !query.endsWith("maxresults=25"))) {
			error(exchange, 400, "BadParameter", null);
		}
		else if (path[0].equals("keys")) {
			decrypt(exchange, String.join("/", path), BinaryData.fromString(body).toObject(Map.class));
		}
		else if (path.length == 1) {
			list(exchange, Pattern.compile("\\$skiptoken=(\\d+)").matcher(query));
		}
		else {
			List<String> versions = this.secrets.getOrDefault(path[1], List.of());
			get(exchange, path[1], versions, (path.length > 2) ? Integer.parseInt(path[2]) : versions.size());
		}
	}

	private void get(HttpExchange exchange, String name, List<String> versions, int number) throws IOException {
		if (number < 1 || number > versions.size()) {
			error(exchange, 404, "SecretNotFound", null);
		}
		else if (versions.get(number - 1) == null) {
			error(exchange, 403, "Forbidden", "SecretDisabled");
		}
		else {
			reply(exchange, 200, Map.of("value", versions.get(number - 1), "id",
					url() + "/secrets/" + name + "/" + version(number)));
		}
	}

	// The first page is empty, as the service's can be.
	private void list(HttpExchange exchange, Matcher skip) throws IOException {
		int from = skip.find() ? Integer.parseInt(skip.group(1)) : -25;
		Map<String, Object> page = new HashMap<>();
		page.put("value",
				this.secrets.entrySet()
					.stream()
					.skip(Math.max(from, 0))
					.limit((from < 0) ? 0 : 25)
					.map((secret) -> Map.of("id", url() + "/secrets/" + secret.getKey(), "managed",
							secret.getKey().endsWith("certificate"), "attributes",
							Map.of("enabled", !secret.getValue().contains(null))))
					.toList());
		page.put("nextLink", (from + 25 < this.secrets.size()) ? nextLink(from + 25) : null);
		reply(exchange, 200, page);
	}

	String nextLink(int from) {
		return url() + "/secrets?api-version=7.4&$skiptoken=" + from + "&maxresults=25";
	}

	private void decrypt(HttpExchange exchange, String path, Map<?, ?> request) throws IOException {
		if (!path.equals("keys/sops/" + version(1) + "/decrypt")) {
			error(exchange, 403, "Forbidden", "ForbiddenByRbac");
		}
		else if (!request.equals(Map.of("alg", "RSA-OAEP-256", "value", CIPHERTEXT))) {
			error(exchange, 400, "BadParameter", null);
		}
		else {
			reply(exchange, 200, Map.of("value", DATA_KEY));
		}
	}

	static boolean error(HttpExchange exchange, int status, String code, String inner) throws IOException {
		return reply(exchange, status, Map.of("error", (inner == null) ? Map.of("code", code, "message", QUOTE)
				: Map.of("code", code, "message", QUOTE, "innererror", Map.of("code", inner))));
	}

	static boolean reply(HttpExchange exchange, int status, Object json) throws IOException {
		byte[] bytes = BinaryData.fromObject(json).toBytes();
		exchange.getResponseHeaders().set("Content-Type", "application/json; charset=utf-8");
		exchange.sendResponseHeaders(status, bytes.length);
		exchange.getResponseBody().write(bytes);
		return true;
	}

	@Override
	public void close() {
		this.threads.shutdownNow();
		this.server.stop(0);
	}

	interface Interceptor {

		boolean answers(HttpExchange exchange) throws IOException, InterruptedException;

	}

}
