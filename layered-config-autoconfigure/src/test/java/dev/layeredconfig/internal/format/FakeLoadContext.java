package dev.layeredconfig.internal.format;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

import dev.layeredconfig.spi.Entry;
import dev.layeredconfig.spi.LayerProvider;
import dev.layeredconfig.spi.Limits;
import dev.layeredconfig.spi.LoadContext;
import dev.layeredconfig.spi.Location;

import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.source.MapConfigurationPropertySource;

/**
 * A load over real files, with the variables and settings that a test gives it.
 */
public final class FakeLoadContext implements LoadContext {

	public static final Limits LIMITS = new Limits(16 << 20, 100_000, 64);

	// A home that does not exist keeps the developer's own keys out of the tests.
	public final Map<String, String> variables = new HashMap<>(Map.of("HOME", "/nonexistent"));

	public final Map<String, Object> settings = new HashMap<>();

	public final Map<String, byte[]> files = new HashMap<>();

	public final List<Path> watched = new ArrayList<>();

	public final List<String> notices = new ArrayList<>();

	public ClassLoader loader = getClass().getClassLoader();

	public Limits limits = LIMITS;

	public boolean offline;

	public List<Entry> load(LayerProvider provider, Object target) {
		return provider.load(new Location(provider.scheme(), target.toString(), Map.of()), this);
	}

	public List<Entry> load(LayerProvider provider, String name, byte[] content) {
		this.files.put(name, content);
		return load(provider, name);
	}

	public List<Entry> load(LayerProvider provider, String name, String content) {
		return load(provider, name, content.getBytes(StandardCharsets.UTF_8));
	}

	@Override
	public <T> T settings(String name, Class<T> type) {
		return new Binder(new MapConfigurationPropertySource(this.settings)).bindOrCreate(name, type);
	}

	@Override
	public Map<String, String> variables() {
		return this.variables;
	}

	@Override
	public <T> T registered(Class<T> type) {
		return null;
	}

	@Override
	public byte[] read(String target) {
		return this.files.containsKey(target) ? this.files.get(target)
				: Resources.read(target, this.loader, this.limits);
	}

	@Override
	public void watch(Path path) {
		this.watched.add(path);
	}

	@Override
	public ClassLoader classLoader() {
		return this.loader;
	}

	@Override
	public Limits limits() {
		return this.limits;
	}

	@Override
	public Duration remaining() {
		return Duration.ofSeconds(30);
	}

	@Override
	public <T> T retry(Supplier<T> call) {
		return call.get();
	}

	@Override
	public boolean offline() {
		return this.offline;
	}

	@Override
	public void notice(String message) {
		this.notices.add(message);
	}

}
