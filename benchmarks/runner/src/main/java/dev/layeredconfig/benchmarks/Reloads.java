package dev.layeredconfig.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;

import dev.layeredconfig.LayeredConfig;
import dev.layeredconfig.benchmarks.apps.TwentyRecords;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

import org.springframework.boot.Banner;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.cloud.context.refresh.ContextRefresher;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.util.Assert;

/**
 * Taking in one changed value in an application of twenty validated records. Spring Cloud
 * imports the same file, and neither rebinds nor validates the records.
 */
public class Reloads {

	static ConfigurableApplicationContext start(Class<?> application, String... args) {
		return new SpringApplicationBuilder(application).properties("logging.level.root=warn")
			.bannerMode(Banner.Mode.OFF)
			.run(args);
	}

	@Benchmark
	public Object ours(Ours state) {
		return one(state.config.reload().changedKeys());
	}

	@Benchmark
	public Object contextRefresher(Theirs state) {
		return one(state.refresher.refresh());
	}

	private static Set<String> one(Set<String> changed) {
		Assert.state(changed.contains("part0.workers"), "The change was not seen");
		return changed;
	}

	@State(Scope.Thread)
	public static class Edited {

		final Path file = Scratch.write("parts.properties", TwentyRecords.properties(1));

		private int round;

		@Setup(Level.Invocation)
		public void edit() throws IOException {
			Files.writeString(this.file, TwentyRecords.properties(2 + this.round++ % 2));
		}

	}

	public static class Ours extends Edited {

		final LayeredConfig config = start(TwentyRecords.class, "--layered-config.layers=file:" + this.file)
			.getBean(LayeredConfig.class);

	}

	public static class Theirs extends Edited {

		final ContextRefresher refresher = start(TwentyRecords.class, "--layered-config.enabled=false",
				"--spring.config.import=file:" + this.file)
			.getBean(ContextRefresher.class);

	}

}
