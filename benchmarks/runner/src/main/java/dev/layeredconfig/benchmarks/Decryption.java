package dev.layeredconfig.benchmarks;

import java.io.StringReader;
import java.lang.reflect.Proxy;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;

import dev.layeredconfig.internal.sops.SopsLayers;
import dev.layeredconfig.internal.sops.SopsSettings;
import dev.layeredconfig.spi.Entry;
import dev.layeredconfig.spi.Limits;
import dev.layeredconfig.spi.LoadContext;
import dev.layeredconfig.spi.Location;
import dev.layeredconfig.spi.SopsKeyUnwrapper;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.yaml.snakeyaml.Yaml;

import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.source.MapConfigurationPropertySource;

/** A SOPS file of 1,000 values: all of our work on it, against parsing it alone. */
@State(Scope.Thread)
public class Decryption {

	static final String FILE = "values-1000.enc.yaml";

	static final String KEYS = "throw-away-keys.txt";

	private final byte[] file = Scratch.resource(FILE);

	private final byte[] keys = Scratch.resource(KEYS);

	private final SopsLayers layers = new SopsLayers(new SopsKeyUnwrapper[0]);

	private final SopsSettings settings = new Binder(
			new MapConfigurationPropertySource(Map.of("sops.age-key-files", KEYS)))
		.bindOrCreate("sops", SopsSettings.class);

	/** Serves both files from memory, as the parser is served. */
	private final LoadContext context = (LoadContext) Proxy.newProxyInstance(getClass().getClassLoader(),
			new Class<?>[] { LoadContext.class }, (proxy, method, arguments) -> switch (method.getName()) {
				case "read" -> arguments[0].equals(FILE) ? this.file : this.keys;
				case "settings" -> this.settings;
				case "limits" -> new Limits(16 << 20, 100_000, 64);
				case "variables" -> Map.of();
				case "offline" -> false;
				case "classLoader" -> getClass().getClassLoader();
				default -> throw new UnsupportedOperationException(method.getName());
			});

	@Benchmark
	public List<Entry> ours() {
		return this.layers.load(new Location("sops", FILE, Map.of()), this.context);
	}

	@Benchmark
	public Object snakeYaml() {
		return new Yaml().compose(new StringReader(new String(this.file, StandardCharsets.UTF_8)));
	}

}
