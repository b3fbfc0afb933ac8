package dev.layeredconfig.benchmarks;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicLong;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;

/** A Secrets Manager on loopback that takes 30 ms for each request. */
final class SlowSecrets implements AutoCloseable {

	private static final Pattern NAME = Pattern.compile("\"(secret\\d+)\"");

	private final ExecutorService threads = Executors.newCachedThreadPool();

	private final HttpServer server;

	private final AtomicLong firstRequest = new AtomicLong();

	private volatile long lastReply;

	SlowSecrets() throws IOException {
		System.setProperty("sun.net.httpserver.nodelay", "true");
		this.server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 128);
		this.server.setExecutor(this.threads);
		this.server.createContext("/", this::answer);
		this.server.start();
	}

	String endpoint() {
		return "http://127.0.0.1:" + this.server.getAddress().getPort();
	}

	/** Gives the time from the first request to the last reply, and starts afresh. */
	double takeMillis() {
		return (this.lastReply - this.firstRequest.getAndSet(0)) / 1e6;
	}

	private void answer(HttpExchange exchange) throws IOException {
		this.firstRequest.compareAndSet(0, System.nanoTime());
		String values = NAME.matcher(new String(exchange.getRequestBody().readAllBytes(), StandardCharsets.UTF_8))
			.results()
			.map((name) -> """
					{"ARN":"arn:aws:secretsmanager:eu-west-1:111122223333:secret:%1$s-AbC123","Name":"%1$s","VersionId":"1","SecretString":"value"}"""
				.formatted(name.group(1)))
			.collect(Collectors.joining(","));
		boolean batch = String.valueOf(exchange.getRequestHeaders().getFirst("X-Amz-Target")).contains("Batch");
		byte[] reply = (batch ? "{\"SecretValues\":[" + values + "],\"Errors\":[]}" : values)
			.getBytes(StandardCharsets.UTF_8);
		try (exchange) {
			Thread.sleep(30);
			exchange.getResponseHeaders().set("Content-Type", "application/x-amz-json-1.1");
			exchange.sendResponseHeaders(200, reply.length);
			this.lastReply = System.nanoTime();
			exchange.getResponseBody().write(reply);
		}
		catch (InterruptedException ex) {
			Thread.currentThread().interrupt();
		}
	}

	@Override
	public void close() {
		this.server.stop(0);
		this.threads.shutdownNow();
	}

}
