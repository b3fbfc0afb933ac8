package dev.layeredconfig.benchmarks;

import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntSupplier;

import dev.layeredconfig.LayeredConfig;
import dev.layeredconfig.Live;
import io.smallrye.config.ConfigValidator;
import io.smallrye.config.PropertiesConfigSource;
import org.github.gestalt.config.Gestalt;
import org.github.gestalt.config.builder.GestaltBuilder;
import org.github.gestalt.config.exceptions.GestaltException;
import org.github.gestalt.config.source.MapConfigSourceBuilder;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.cloud.context.config.annotation.RefreshScope;
import org.springframework.context.annotation.Bean;

/** Reading one setting. */
public class Reads {

	@Benchmark
	public int volatileField(Plain state) {
		return state.field.workers();
	}

	@Benchmark
	public int live(Plain state) {
		return state.live.get().workers();
	}

	@Benchmark
	public int liveInScope(InScope state) {
		return state.live.get().workers();
	}

	@Benchmark
	public int liveBesideScope(BesideScope state) {
		return state.live.get().workers();
	}

	@Benchmark
	public int smallRye(Peers state) {
		return state.mapping.workers();
	}

	@Benchmark
	public int gestalt(Peers state) throws GestaltException {
		return state.gestalt.getConfig("wide.workers", Integer.class);
	}

	@Benchmark
	public int refreshScope(Refreshable state) {
		return state.bean.getAsInt();
	}

	@State(Scope.Thread)
	public static class Plain {

		final LayeredConfig config = Wide.ours();

		final Live<Wide> live = this.config.live(Wide.class);

		volatile Wide field = this.live.get();

	}

	public static class InScope extends Plain {

		@Setup(Level.Iteration)
		public void open() {
			// The scope ends with the benchmark's JVM.
			if (this.live.get().workers() != 5) {
				this.config.override(Map.of("wide.workers", 5));
			}
		}

	}

	public static class BesideScope extends Plain {

		@Setup
		public void open() {
			CompletableFuture.runAsync(() -> this.config.override(Map.of("wide.workers", 5))).join();
		}

	}

	@State(Scope.Thread)
	public static class Peers {

		final Wide.Mapping mapping = Wide.smallRye(ConfigValidator.EMPTY,
				new PropertiesConfigSource(Wide.values(), "values", 100));

		final Gestalt gestalt;

		public Peers() {
			try {
				this.gestalt = new GestaltBuilder()
					.addSource(MapConfigSourceBuilder.builder().setCustomConfig(Wide.values()).build())
					.build();
				this.gestalt.loadConfigs();
			}
			catch (GestaltException ex) {
				throw new IllegalStateException(ex);
			}
		}

	}

	@State(Scope.Thread)
	public static class Refreshable {

		final IntSupplier bean = Reloads.start(Beans.class, "--wide.workers=8").getBean(IntSupplier.class);

	}

	@EnableAutoConfiguration
	static class Beans {

		@Bean
		@RefreshScope
		IntSupplier workers(@Value("${wide.workers}") int workers) {
			return () -> workers;
		}

	}

}
