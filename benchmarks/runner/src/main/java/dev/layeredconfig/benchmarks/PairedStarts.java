package dev.layeredconfig.benchmarks;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Compares starts in pairs. The two of a pair run one right after the other, so a machine
 * that slows down for a while slows both.
 */
final class PairedStarts {

	private final List<String> rows = new ArrayList<>();

	private final int rounds;

	PairedStarts(int rounds) {
		this.rounds = rounds;
	}

	/**
	 * Adds a row for each peer.
	 * @param peers each is paired with the same starts of ours
	 */
	void compare(String work, Start ours, Peer... peers) throws IOException, InterruptedException {
		List<Start> order = new ArrayList<>(Arrays.stream(peers).map(Peer::start).toList());
		order.add(1, ours);
		Map<Start, List<Start.Cost>> costs = new HashMap<>();
		for (int round = 0; round < this.rounds; round++) {
			for (Start start : order) {
				costs.computeIfAbsent(start, (absent) -> new ArrayList<>()).add(start.run());
			}
			Collections.reverse(order);
		}
		for (Peer peer : peers) {
			String row = row(work, Objects.requireNonNull(costs.get(ours)), peer,
					Objects.requireNonNull(costs.get(peer.start())));
			System.err.println(row);
			this.rows.add(row);
		}
	}

	private String row(String work, List<Start.Cost> ours, Peer peer, List<Start.Cost> theirs) {
		Median time = ratio(ours, theirs, Start.Cost::millis);
		return String.format(Locale.ROOT, "| %s | %.0f ms | %s: %.0f ms | %s | %s | %s | %.0f, against %.0f |", work,
				median(ours, Start.Cost::millis), peer.name(), median(theirs, Start.Cost::millis), time,
				(peer.target() == 0) ? "" : Table.rounded(peer.target()) + ", " + verdict(time, peer.target()),
				ratio(ours, theirs, Start.Cost::cpuMillis), median(ours, Start.Cost::classes),
				median(theirs, Start.Cost::classes));
	}

	private String verdict(Median time, double target) {
		if (this.rounds < Median.SMALLEST_SAMPLE) {
			return "too few rounds to tell";
		}
		return (time.high() <= target) ? "met" : (time.low() > target) ? "**missed**" : "too close to tell";
	}

	private Median ratio(List<Start.Cost> ours, List<Start.Cost> theirs, ToDoubleFunction<Start.Cost> figure) {
		return Median.of(IntStream.range(0, this.rounds)
			.mapToDouble((i) -> figure.applyAsDouble(ours.get(i)) / figure.applyAsDouble(theirs.get(i))));
	}

	private static double median(List<Start.Cost> costs, ToDoubleFunction<Start.Cost> figure) {
		return Median.of(costs.stream().mapToDouble(figure)).value();
	}

	@Override
	public String toString() {
		return this.rows.isEmpty() ? ""
				: "| Start | Ours | Compared with | Time | Target | CPU time | Classes |\n| --- | --- | --- | --- | --- | --- | --- |\n"
						+ String.join("\n", this.rows) + "\n";
	}

	/**
	 * What a start of ours is compared with.
	 *
	 * @param target the highest ratio of the times that we aim for; zero if there is none
	 */
	record Peer(String name, Start start, double target) {
	}

}
