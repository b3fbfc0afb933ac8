package dev.layeredconfig.aws.internal;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/**
 * AWS' wire protocol on a loopback port. The services' rules are in {@link FakeSecrets}
 * and {@link FakeParameters}.
 */
final class FakeAws implements AutoCloseable {

	static final String ACCOUNT = "111122223333";

	final List<Call> calls = new CopyOnWriteArrayList<>();

	final Map<String, Operation> operations = new ConcurrentHashMap<>();

	/** IAM actions that the caller lacks. */
	final Set<String> denied = ConcurrentHashMap.newKeySet();

	/** Runs first, to delay or refuse a call. */
	volatile Operation gate = (call) -> null;

	private final ExecutorService threads = Executors.newCachedThreadPool();

	private final HttpServer server;

	FakeAws() {
		System.setProperty("sun.net.httpserver.nodelay", "true");
		try {
			this.server = HttpServer.create(new InetSocketAddress(InetAddress.getByName("127.0.0.1"), 0), 200);
		}
		catch (IOException ex) {
			throw new UncheckedIOException(ex);
		}
		this.server.createContext("/", this::handle);
		this.server.setExecutor(this.threads);
		this.server.start();
	}

	String url() {
		return "http://127.0.0.1:" + this.server.getAddress().getPort();
	}

	List<String> actions() {
		return this.calls.stream().map(Call::action).toList();
	}

	private void handle(HttpExchange exchange) throws IOException {
		try (exchange) {
			Call call = read(exchange);
			this.calls.add(call);
			int status = 200;
			Object reply;
			try {
				this.gate.answer(call);
				if (this.denied.contains(call.action())) {
					throw Refusal.denied(call.action());
				}
				reply = this.operations.get(call.action()).answer(call);
			}
			catch (Refusal refusal) {
				status = refusal.status;
				reply = call.action().startsWith("sts:")
						? "<ErrorResponse><Error><Code>" + refusal.code + "</Code><Message>" + refusal.getMessage()
								+ "</Message></Error></ErrorResponse>"
						: Map.of("__type", refusal.code, "message", refusal.getMessage());
			}
			catch (InterruptedException ex) {
				return;
			}
			byte[] body = (reply instanceof String text) ? text.getBytes(StandardCharsets.UTF_8)
					: JsonMapper.shared().writeValueAsBytes(reply);
			exchange.sendResponseHeaders(status, body.length);
			exchange.getResponseBody().write(body);
		}
	}

	private static Call read(HttpExchange exchange) throws IOException {
		String text = new String(exchange.getRequestBody().readAllBytes(), StandardCharsets.UTF_8);
		String target = exchange.getRequestHeaders().getFirst("X-Amz-Target");
		String signature = exchange.getRequestHeaders().getFirst("Authorization");
		// Credential=<key>/<date>/<region>/<service>/aws4_request
		String[] scope = ((signature != null) ? signature.split("Credential=")[1] : "-/-/-/sts").split("/");
		if (target != null) {
			return new Call(scope[3] + ":" + target.split("\\.")[1], scope[0], scope[2],
					JsonMapper.shared().readTree(text), exchange);
		}
		ObjectNode form = JsonMapper.shared().createObjectNode();
		for (String pair : text.split("&")) {
			form.put(pair.split("=")[0], URLDecoder.decode(pair.split("=")[1], StandardCharsets.UTF_8));
		}
		return new Call("sts:" + form.get("Action").asString(), scope[0], scope[2], form, exchange);
	}

	@Override
	public void close() {
		this.server.stop(0);
		this.threads.shutdownNow();
	}

	interface Operation {

		Object answer(Call call) throws InterruptedException, IOException;

	}

	record Call(String action, String accessKey, String region, JsonNode body, HttpExchange exchange) {

		String text(String field) {
			return this.body.path(field).asString("");
		}

		List<String> list(String field, int most) {
			List<String> items = this.body.path(field).valueStream().map(JsonNode::asString).toList();
			if (items.isEmpty() || items.size() > most) {
				throw new Refusal(400, "ValidationException", field + " must have 1 to " + most + " members");
			}
			return items;
		}

	}

	static final class Refusal extends RuntimeException {

		final int status;

		final String code;

		Refusal(int status, String code, String message) {
			super(message);
			this.status = status;
			this.code = code;
		}

		static Refusal denied(String action) {
			return new Refusal(400, "AccessDeniedException",
					"User: arn:aws:sts::" + ACCOUNT + ":assumed-role/shop/i-1 is not authorized to perform: " + action
							+ " because no identity-based policy allows it");
		}

	}

}
