package dev.layeredconfig.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

import dev.layeredconfig.benchmarks.Table.Figure;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.util.Assert;

/**
 * Logging a line to Boot's default file, with and without {@code mask-logs}. Each round
 * starts the three applications one after another in this JVM, so that the timings which
 * are compared lie close together.
 */
final class LogLines {

	private static final Logger log = LoggerFactory.getLogger("com.example.shop.orders.OrderService");

	private static final int BATCH = 1000;

	private final int warmUpRounds;

	private final int rounds;

	private final int batches;

	private final Random random = new Random(1);

	private final Path file = Scratch.write("shop.log", "");

	/** The lines differ, so that they do not all touch the same few cache lines. */
	private final List<String> customers = IntStream.range(0, 1000).mapToObj((i) -> randomText(12)).toList();

	LogLines(boolean smoke) {
		this.warmUpRounds = smoke ? 0 : 5;
		this.rounds = smoke ? 1 : 41;
		this.batches = smoke ? 1 : 40;
	}

	void measure(Table table) throws IOException {
		Path thousand = secrets(1000);
		List<Setup> setups = List.of(new Setup(thousand, false), new Setup(thousand, true),
				new Setup(secrets(10_000), true));
		double[][] nanos = new double[setups.size()][this.rounds];
		for (int round = -this.warmUpRounds; round < this.rounds; round++) {
			for (int turn = 0; turn < setups.size(); turn++) {
				int which = Math.floorMod(round + turn, setups.size());
				nanos[which][Math.max(round, 0)] = time(setups.get(which));
			}
		}
		add(table, "Log a line, masking 1,000 secrets", nanos[1], "without masking", nanos[0], 1.25);
		add(table, "Log a line, masking 10,000 secrets", nanos[2], "1,000", nanos[1], 1.2);
	}

	/** Adds the round whose ratio is the median. */
	private void add(Table table, String work, double[] ours, String peer, double[] theirs, double most) {
		int median = IntStream.range(0, this.rounds)
			.boxed()
			.sorted((one, other) -> Double.compare(ours[one] / theirs[one], ours[other] / theirs[other]))
			.toList()
			.get(this.rounds / 2);
		table.add(work, new Figure(ours[median], "ns", ""), peer, new Figure(theirs[median], "ns", ""), most);
	}

	/** Returns the nanoseconds of one line, in the median batch. */
	private double time(Setup setup) throws IOException {
		Files.writeString(this.file, "");
		try (ConfigurableApplicationContext context = Reloads.start(LogLines.Application.class,
				"--layered-config.layers=file:" + setup.secrets() + "?secret=true",
				"--layered-config.mask-logs=" + setup.masked(), "--layered-config.check-keys=off",
				"--logging.file.name=" + this.file, "--logging.console.enabled=false",
				"--logging.logback.rollingpolicy.max-file-size=1GB", "--logging.level.com.example=info")) {
			String secret = context.getEnvironment().getRequiredProperty("secrets.s1");
			log.info("Logging in with {}", secret);
			Assert.state(Files.readString(this.file).contains("with " + (setup.masked() ? "******" : secret)),
					"The log is not as the setting says");
			long[] times = new long[this.batches];
			Arrays.setAll(times, this::timeBatch);
			Arrays.sort(times);
			return (double) times[times.length / 2] / BATCH;
		}
	}

	private long timeBatch(int batch) {
		long start = System.nanoTime();
		for (int i = batch * BATCH; i < (batch + 1) * BATCH; i++) {
			log.info("Order {} of customer {} was accepted and passed to the carrier in {} ms", 4_100_000 + i,
					this.customers.get(i % this.customers.size()), i % 97);
		}
		return System.nanoTime() - start;
	}

	/** One secret in a hundred is a PEM key, and one in ten has a common prefix. */
	private Path secrets(int count) {
		StringBuilder text = new StringBuilder();
		for (int i = 0; i < count; i++) {
			String secret = (i % 100 == 0) ? "-----BEGIN PRIVATE KEY-----\\n" + randomText(1218)
					: ((i % 10 == 0) ? "token_live_" : "") + randomText(24);
			text.append("secrets.s").append(i).append('=').append(secret).append('\n');
		}
		return Scratch.write("secrets.properties", text.toString());
	}

	private String randomText(int bytes) {
		byte[] drawn = new byte[bytes];
		this.random.nextBytes(drawn);
		return Base64.getUrlEncoder().encodeToString(drawn);
	}

	private record Setup(Path secrets, boolean masked) {
	}

	/** Has no beans, so that it starts quickly. */
	static class Application {

	}

}
