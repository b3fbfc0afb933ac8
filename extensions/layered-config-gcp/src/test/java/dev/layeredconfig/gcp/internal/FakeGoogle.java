package dev.layeredconfig.gcp.internal;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.security.KeyPairGenerator;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.CRC32C;

import com.google.gson.Gson;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;

/**
 * Google's token endpoint, Secret Manager and Cloud KMS on a loopback port.
 */
final class FakeGoogle implements AutoCloseable {

	static final String TOKEN = "ya29.fake-token";

	/** A secret, which errors quote as a careless proxy might. */
	static final String MARKER = "hunter2";

	static final String KMS_KEY = "projects/shop/locations/global/keyRings/ring/cryptoKeys/sops";

	static final String DATA_KEY = "0mJsPQzv5oq3s44vkWTuFhikn3SGct5O96d2/poqf3U=";

	static final String CIPHERTEXT = "d3JhcHBlZCBkYXRhIGtleQ==";

	private static final String PRIVATE_KEY = privateKey();

	final List<String> requests = new CopyOnWriteArrayList<>();

	final List<String> quotaProjects = new CopyOnWriteArrayList<>();

	final AtomicInteger logins = new AtomicInteger();

	volatile int loginStatus = 200;

	/** Sees each API request first, and answers it by returning true. */
	volatile Interceptor interceptor = (exchange) -> false;

	// A null version is a disabled one.
	private final Map<String, List<byte[]>> secrets = new ConcurrentSkipListMap<>();

	private final ExecutorService threads = Executors.newCachedThreadPool();

	private final HttpServer server;

	FakeGoogle() throws IOException {
		System.setProperty("sun.net.httpserver.nodelay", "true");
		this.server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 128);
		this.server.setExecutor(this.threads);
		this.server.createContext("/", (exchange) -> {
			try (exchange) {
				handle(exchange);
			}
			catch (InterruptedException ex) {
				Thread.currentThread().interrupt();
			}
		});
		this.server.start();
	}

	private static String privateKey() {
		try {
			KeyPairGenerator generator = KeyPairGenerator.getInstance("RSA");
			generator.initialize(1024);
			return "-----BEGIN PRIVATE KEY-----\n"
					+ Base64.getMimeEncoder().encodeToString(generator.generateKeyPair().getPrivate().getEncoded())
					+ "\n-----END PRIVATE KEY-----\n";
		}
		catch (GeneralSecurityException ex) {
			throw new IllegalStateException(ex);
		}
	}

	String url() {
		return "http://127.0.0.1:" + this.server.getAddress().getPort();
	}

	String serviceAccount(String project) {
		return new Gson().toJson(Map.of("type", "service_account", "project_id", project, "client_id", "1",
				"client_email", "app@example.com", "private_key_id", "1", "private_key", PRIVATE_KEY, "token_uri",
				url() + "/token"));
	}

	FakeGoogle secret(String name, String value) {
		return version(name, value.getBytes(StandardCharsets.UTF_8));
	}

	FakeGoogle version(String name, byte[] value) {
		this.secrets
			.computeIfAbsent(name.contains("/") ? name : "projects/shop/secrets/" + name, (key) -> new ArrayList<>())
			.add(value);
		return this;
	}

	private void handle(HttpExchange exchange) throws IOException, InterruptedException {
		String body = new String(exchange.getRequestBody().readAllBytes(), StandardCharsets.UTF_8);
		String path = exchange.getRequestURI().getPath().replaceFirst("^/(v1/)?", "");
		if (path.equals("token")) {
			this.logins.incrementAndGet();
			reply(exchange, this.loginStatus, (this.loginStatus == 200)
					? Map.of("access_token", TOKEN, "expires_in", 3600) : Map.of("error", "invalid_grant"));
			return;
		}
		this.requests.add(exchange.getRequestURI().toString());
		this.quotaProjects.addAll(exchange.getRequestHeaders().getOrDefault("x-goog-user-project", List.of()));
		if (!List.of("Bearer " + TOKEN).equals(exchange.getRequestHeaders().get("Authorization"))) {
			error(exchange, 401, "UNAUTHENTICATED");
		}
		else if (!this.interceptor.answers(exchange)) {
			if (path.endsWith(":access")) {
				access(exchange, path.replace(":access", "").split("/versions/"));
			}
			else if (path.endsWith("/secrets")) {
				list(exchange, path);
			}
			else {
				decrypt(exchange, path, JsonParser.parseString(body).getAsJsonObject());
			}
		}
	}

	private void access(HttpExchange exchange, String[] name) throws IOException {
		List<byte[]> versions = this.secrets.getOrDefault(name[0], List.of());
		int number = name[1].equals("latest") ? versions.size() : Integer.parseInt(name[1]);
		if (number < 1 || number > versions.size()) {
			error(exchange, 404, "NOT_FOUND");
		}
		else if (versions.get(number - 1) == null) {
			error(exchange, 400, "FAILED_PRECONDITION",
					"Secret Version [" + name[0] + "/versions/" + number + "] is in DISABLED state.");
		}
		else {
			byte[] data = versions.get(number - 1);
			reply(exchange, 200, Map.of("name", name[0] + "/versions/" + number, "payload",
					Map.of("data", Base64.getEncoder().encodeToString(data), "dataCrc32c", crc(data))));
		}
	}

	// The first page is empty, and the others are shorter than asked for; the API allows
	// both.
	private void list(HttpExchange exchange, String parent) throws IOException {
		Matcher token = Pattern.compile("pageToken=at\\+(\\d+)").matcher(exchange.getRequestURI().getQuery());
		if (!token.find()) {
			reply(exchange, 200, Map.of("nextPageToken", "at+0"));
			return;
		}
		int from = Integer.parseInt(token.group(1));
		List<String> names = this.secrets.keySet().stream().filter((name) -> name.startsWith(parent)).toList();
		Object page = names.stream().skip(from).limit(2).map((name) -> Map.of("name", name)).toList();
		reply(exchange, 200, (from + 2 < names.size()) ? Map.of("secrets", page, "nextPageToken", "at+" + (from + 2))
				: Map.of("secrets", page));
	}

	private void decrypt(HttpExchange exchange, String path, JsonObject request) throws IOException {
		if (!path.equals(KMS_KEY + ":decrypt")) {
			error(exchange, 403, "PERMISSION_DENIED");
		}
		else if (!request.get("ciphertext").getAsString().equals(CIPHERTEXT)
				|| !request.get("ciphertextCrc32c").getAsString().equals(crc(Base64.getDecoder().decode(CIPHERTEXT)))) {
			error(exchange, 400, "INVALID_ARGUMENT");
		}
		else {
			reply(exchange, 200,
					Map.of("plaintext", DATA_KEY, "plaintextCrc32c", crc(Base64.getDecoder().decode(DATA_KEY))));
		}
	}

	private static String crc(byte[] data) {
		CRC32C crc = new CRC32C();
		crc.update(data, 0, data.length);
		return String.valueOf(crc.getValue());
	}

	static boolean error(HttpExchange exchange, int status, String code) throws IOException {
		return error(exchange, status, code, "No " + MARKER + " for " + TOKEN);
	}

	static boolean error(HttpExchange exchange, int status, String code, String message) throws IOException {
		return reply(exchange, status, Map.of("error", Map.of("code", status, "status", code, "message", message)));
	}

	static boolean reply(HttpExchange exchange, int status, Object json) throws IOException {
		exchange.getResponseHeaders().set("Content-Type", "application/json; charset=UTF-8");
		exchange.sendResponseHeaders(status, 0);
		exchange.getResponseBody().write(new Gson().toJson(json).getBytes(StandardCharsets.UTF_8));
		return true;
	}

	@Override
	public void close() {
		this.server.stop(0);
		this.threads.shutdownNow();
	}

	interface Interceptor {

		boolean answers(HttpExchange exchange) throws IOException, InterruptedException;

	}

}
