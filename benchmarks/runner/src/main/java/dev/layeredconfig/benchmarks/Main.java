package dev.layeredconfig.benchmarks;

import java.util.List;

/** Runs the benchmarks that the arguments name, or all, and prints the table. */
public final class Main {

	private Main() {
	}

	public static void main(String[] args) throws Exception {
		List<String> words = List.of(args);
		boolean smoke = words.contains("--smoke");
		boolean all = !words.contains("calls") && !words.contains("startup") && !words.contains("logging");
		Table table = new Table();
		if (all || words.contains("calls")) {
			new Calls(smoke).measure(table);
		}
		if (all || words.contains("startup")) {
			new Startups(smoke).measure(table);
		}
		if (all || words.contains("logging")) {
			new LogLines(smoke).measure(table);
		}
		System.out.println(smoke ? "Every benchmark ran once; a smoke run measures nothing." : table);
	}

}
