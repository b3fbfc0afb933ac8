package dev.layeredconfig.benchmarks;

import java.util.Collections;
import java.util.List;

/** Runs the benchmarks that the arguments name, or all, and prints the tables. */
public final class Main {

	private static final List<String> PARTS = List.of("calls", "startup", "realistic", "stores", "logging");

	private static final String ROUNDS = "--rounds=";

	private Main() {
	}

	public static void main(String[] args) throws Exception {
		List<String> words = List.of(args);
		boolean smoke = words.contains("--smoke");
		List<String> parts = Collections.disjoint(words, PARTS) ? PARTS : words;
		Table table = new Table();
		PairedStarts starts = new PairedStarts(words.stream()
			.filter((word) -> word.startsWith(ROUNDS))
			.map((word) -> Integer.parseInt(word.substring(ROUNDS.length())))
			.findFirst()
			.orElse(smoke ? 1 : 21));
		if (parts.contains("calls")) {
			new Calls(smoke).measure(table);
		}
		if (parts.contains("startup")) {
			new Startups(starts).measureSmallApplications();
		}
		if (parts.contains("realistic")) {
			new Startups(starts).measureRealisticApplication();
		}
		if (parts.contains("stores")) {
			new StoreStartups(starts).measure(table);
		}
		if (parts.contains("logging")) {
			new LogLines(smoke).measure(table);
		}
		System.out.println(smoke ? "Every benchmark ran once; a smoke run measures nothing." : starts + "\n" + table);
	}

}
