package dev.layeredconfig.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;

import dev.layeredconfig.Explanation;
import dev.layeredconfig.LayeredConfig;
import dev.layeredconfig.Reload;
import dev.layeredconfig.annotation.Strict;
import dev.layeredconfig.internal.application.ApplicationConfig;
import jakarta.validation.constraints.Max;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.bind.PropertySourcesPlaceholdersResolver;
import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.boot.env.YamlPropertySourceLoader;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.env.PropertySource;
import org.springframework.core.env.StandardEnvironment;
import org.springframework.core.io.FileSystemResource;
import org.springframework.util.Assert;

/** Ten times the keys, all bound to one strict record. */
@State(Scope.Thread)
public class Scaling {

	@Param({ "2000", "20000" })
	public int keys;

	private final Path file = Scratch.write("routes.yml", "");

	private Optional<ApplicationConfig> running = Optional.empty();

	private int round;

	@Setup
	public void quiet() {
		Scratch.quiet();
	}

	@Setup(Level.Invocation)
	public void edit() throws IOException {
		StringBuilder yaml = new StringBuilder("big:\n  round: " + this.round++ + "\n  routes:\n");
		for (int i = 0; i < this.keys / 4; i++) {
			yaml.append("    route").append(i).append(": { host: h, port: 80, secure: true, timeout: 5s }\n");
		}
		Files.writeString(this.file, yaml);
	}

	@Benchmark
	public ApplicationConfig load() {
		StandardEnvironment environment = new StandardEnvironment();
		environment.getPropertySources()
			.addLast(new MapPropertySource("settings", Map.of("layered-config.layers", "file:" + this.file)));
		return (ApplicationConfig) LayeredConfig.of(environment);
	}

	@Benchmark
	public ApplicationConfig loadAndBind() {
		ApplicationConfig config = load();
		Assert.state(config.get(Big.class).routes().size() == this.keys / 4, "Keys are missing");
		return config;
	}

	@Benchmark
	public Big boot() throws IOException {
		List<PropertySource<?>> sources = new YamlPropertySourceLoader().load("routes",
				new FileSystemResource(this.file));
		Big big = new Binder(ConfigurationPropertySources.from(sources),
				new PropertySourcesPlaceholdersResolver(sources))
			.bindOrCreate("big", Big.class);
		Assert.state(big.routes().size() == this.keys / 4, "Keys are missing");
		return big;
	}

	private ApplicationConfig running() {
		this.running = this.running.or(() -> Optional.of(loadAndBind()));
		return this.running.orElseThrow();
	}

	@Benchmark
	public Reload reload() {
		return running().reload();
	}

	@Benchmark
	public List<Explanation> explain() {
		return running().explainer().explainAll("big");
	}

	@Strict
	@ConfigurationProperties("big")
	public record Big(int round, Map<String, Route> routes) {
	}

	public record Route(String host, @Max(65535) int port, boolean secure, Duration timeout) {
	}

}
