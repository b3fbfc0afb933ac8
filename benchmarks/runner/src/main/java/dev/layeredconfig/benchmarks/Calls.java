package dev.layeredconfig.benchmarks;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;

import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs the JMH benchmarks. */
final class Calls {

	private final Map<String, RunResult> results = new HashMap<>();

	/** Other load on a machine only ever adds time, so the fastest iteration counts. */
	private final Map<String, Double> fastest = new HashMap<>();

	private final boolean smoke;

	Calls(boolean smoke) {
		this.smoke = smoke;
	}

	void measure(Table table) throws RunnerException {
		for (int round = 0; round < (this.smoke ? 1 : 2); round++) {
			run(Reads.class, 2);
			run(Overrides.class, 5);
			run(Decryption.class, 8);
			run(Reloads.class, 20);
			run(Scaling.class, 10);
		}
		if (!this.smoke) {
			tabulate(table);
		}
	}

	private void tabulate(Table table) {
		Table.Figure live = time("Reads.live", "ns");
		Table.Figure gestalt = time("Reads.gestalt", "ns");
		table.add("Read through `Live`", live, "volatile field", time("Reads.volatileField", "ns"), 2);
		table.add("", live, "SmallRye mapping", time("Reads.smallRye", "ns"), 0);
		table.add("", live, "`@RefreshScope`", time("Reads.refreshScope", "ns"), 0);
		table.add("Read inside a scope", time("Reads.liveInScope", "ns"), "Gestalt", gestalt, 0.2);
		table.add("Read while another thread has a scope", time("Reads.liveBesideScope", "ns"), "Gestalt", gestalt,
				0.2);
		Table.Figure smallRye = time("Overrides.smallRye", "us");
		table.add("One explicit value of 20, validated", time("Overrides.explicit", "us"), "SmallRye", smallRye, 0.5);
		table.add("", time("Overrides.explicit", "us"), "SmallRye, not validating",
				time("Overrides.smallRyeUnvalidated", "us"), 0);
		table.add("Open a scope, read, close", time("Overrides.scope", "us"), "SmallRye", smallRye, 0.5);
		table.add("Decrypt 1,000 values, warm", time("Decryption.ours", "ms"), "SnakeYAML parsing",
				time("Decryption.snakeYaml", "ms"), 1.5);
		table.add("Reload one value, 20 records", time("Reloads.ours", "ms"), "`ContextRefresher`",
				time("Reloads.contextRefresher", "ms"), 0.5);
		for (String work : List.of("load", "loadAndBind", "reload", "explain")) {
			String name = "20,000 keys: " + work.replace("AndBind", " and bind");
			table.add(name, time("Scaling." + work + "20000", "ms"), "2,000", time("Scaling." + work + "2000", "ms"),
					12);
			table.add(name + ", allocation", megabytes("Scaling." + work + "20000"), "2,000",
					megabytes("Scaling." + work + "2000"), 12);
		}
		table.add("20,000 keys: load and bind", time("Scaling.loadAndBind20000", "ms"), "Boot's loader and binder",
				time("Scaling.boot20000", "ms"), 0);
		table.add("20,000 keys: load and bind, allocation", megabytes("Scaling.loadAndBind20000"),
				"Boot's loader and binder", megabytes("Scaling.boot20000"), 1);
	}

	private void run(Class<?> benchmarks, int warmUpSeconds) throws RunnerException {
		TimeValue iteration = TimeValue.milliseconds(this.smoke ? 10 : 1000);
		for (RunResult result : new Runner(new OptionsBuilder().include(benchmarks.getName() + "\\.")
			.mode(Mode.AverageTime)
			.timeUnit(TimeUnit.NANOSECONDS)
			.addProfiler(GCProfiler.class)
			.forks(this.smoke ? 0 : 1)
			.jvmArgs("-Xms2g", "-Xmx2g")
			.param("keys", this.smoke ? new String[] { "2000" } : new String[] { "2000", "20000" })
			.warmupIterations(this.smoke ? 0 : warmUpSeconds)
			.warmupTime(iteration)
			.measurementIterations(this.smoke ? 1 : 5)
			.measurementTime(iteration)
			.shouldFailOnError(true)
			.verbosity(VerboseMode.SILENT)
			.build()).run()) {
			String name = result.getParams().getBenchmark().substring(Calls.class.getPackageName().length() + 1)
					+ Objects.requireNonNullElse(result.getParams().getParam("keys"), "");
			this.results.put(name, result);
			this.fastest.merge(name, result.getPrimaryResult().getStatistics().getMin(), Math::min);
			System.err.println(name + ": " + result.getPrimaryResult());
		}
	}

	private Table.Figure time(String name, String unit) {
		double nanos = Objects.requireNonNull(this.fastest.get(name));
		return new Table.Figure(nanos / (unit.equals("ms") ? 1e6 : unit.equals("us") ? 1e3 : 1), unit,
				unit.equals("ms") ? "" : ", " + Math.round(bytes(name)) + " B");
	}

	private Table.Figure megabytes(String name) {
		return new Table.Figure(bytes(name) / 1e6, "MB", "");
	}

	private double bytes(String name) {
		return Objects
			.requireNonNull(
					Objects.requireNonNull(this.results.get(name)).getSecondaryResults().get("gc.alloc.rate.norm"))
			.getScore();
	}

}
