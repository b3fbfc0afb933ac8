package dev.layeredconfig.azure.internal;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.Scanner;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/**
 * A proxy on loopback that wants the login {@code me:hunter2}, and leads every tunnel to
 * one loopback port.
 */
final class FakeProxy implements AutoCloseable {

	final List<String> targets = new CopyOnWriteArrayList<>();

	private final ExecutorService threads = Executors.newCachedThreadPool();

	private final ServerSocket server = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());

	FakeProxy(int port) throws IOException {
		this.threads.submit(() -> {
			while (true) {
				Socket client = this.server.accept();
				this.threads.submit(() -> tunnel(client, port));
			}
		});
	}

	String url(String login) {
		return "http://" + login + "@127.0.0.1:" + this.server.getLocalPort();
	}

	private long tunnel(Socket client, int port) throws IOException {
		try (client; Socket target = new Socket("127.0.0.1", port)) {
			String head = new Scanner(client.getInputStream()).useDelimiter("\r\n\r\n").next();
			if (!head.contains("Basic bWU6aHVudGVyMg==")) {
				client.getOutputStream()
					.write("HTTP/1.1 407 No\r\nProxy-Authenticate: Basic realm=\"p\"\r\nContent-Length: 0\r\n\r\n"
						.getBytes());
				return 0;
			}
			this.targets.add(head.split(" ")[1]);
			client.getOutputStream().write("HTTP/1.1 200 OK\r\n\r\n".getBytes());
			this.threads.submit(() -> client.getInputStream().transferTo(target.getOutputStream()));
			return target.getInputStream().transferTo(client.getOutputStream());
		}
	}

	@Override
	public void close() throws IOException {
		this.server.close();
		this.threads.shutdownNow();
	}

}
