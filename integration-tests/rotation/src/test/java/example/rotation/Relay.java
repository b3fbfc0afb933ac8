package example.rotation;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;

/** A loopback port in front of the database, which can be cut or slowed. */
final class Relay implements AutoCloseable {

	/** The connections that wait for {@link #release}. */
	final AtomicInteger held = new AtomicInteger();

	final CountDownLatch release = new CountDownLatch(1);

	volatile boolean down;

	volatile boolean holdNext;

	private final ServerSocket server = new ServerSocket(0, 50, InetAddress.getByName("127.0.0.1"));

	private final ExecutorService threads = Executors.newCachedThreadPool();

	Relay() throws IOException {
		this.threads.submit(() -> {
			while (true) {
				Socket client = this.server.accept();
				boolean hold = this.holdNext;
				this.holdNext = false;
				this.threads.submit(() -> serve(client, hold));
			}
		});
	}

	String url() {
		return Postgres.urlAt(this.server.getLocalPort());
	}

	private long serve(Socket client, boolean hold) throws IOException, InterruptedException {
		try (client) {
			if (hold) {
				this.held.incrementAndGet();
				this.release.await();
			}
			if (this.down) {
				return 0;
			}
			try (Socket database = new Socket("127.0.0.1", Postgres.get().port)) {
				this.threads.submit(() -> client.getInputStream().transferTo(database.getOutputStream()));
				return database.getInputStream().transferTo(client.getOutputStream());
			}
		}
	}

	@Override
	public void close() throws IOException {
		this.server.close();
		this.threads.shutdownNow();
	}

}
