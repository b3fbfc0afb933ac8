package dev.layeredconfig.vault.internal;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/**
 * A proxy that answers every {@code CONNECT} with a tunnel to one loopback server.
 */
final class TunnelProxy implements AutoCloseable {

	final List<String> requests = new CopyOnWriteArrayList<>();

	volatile boolean wantsLogin;

	private final ServerSocket server = new ServerSocket(0, 50, InetAddress.getByName("127.0.0.1"));

	private final ExecutorService threads = Executors.newCachedThreadPool();

	TunnelProxy(String target) throws IOException {
		this.threads.submit(() -> {
			while (true) {
				Socket client = this.server.accept();
				this.threads.submit(() -> serve(client, URI.create(target).getPort()));
			}
		});
	}

	String url() {
		return "http://127.0.0.1:" + this.server.getLocalPort();
	}

	private long serve(Socket client, int port) throws IOException {
		try (client; Socket target = new Socket(this.server.getInetAddress(), port)) {
			BufferedReader head = new BufferedReader(
					new InputStreamReader(client.getInputStream(), StandardCharsets.US_ASCII));
			this.requests.add(head.lines().takeWhile((line) -> !line.isEmpty()).toList().get(0));
			String status = this.wantsLogin ? "407 No\r\nProxy-Authenticate: Basic realm=\"proxy\"\r\nContent-Length: 0"
					: "200 OK";
			client.getOutputStream().write(("HTTP/1.1 " + status + "\r\n\r\n").getBytes(StandardCharsets.US_ASCII));
			this.threads.submit(() -> client.getInputStream().transferTo(target.getOutputStream()));
			return this.wantsLogin ? 0 : target.getInputStream().transferTo(client.getOutputStream());
		}
	}

	@Override
	public void close() throws IOException {
		this.server.close();
		this.threads.shutdownNow();
	}

}
