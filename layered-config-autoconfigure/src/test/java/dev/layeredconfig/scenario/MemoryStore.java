package dev.layeredconfig.scenario;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;

import dev.layeredconfig.Problem;
import dev.layeredconfig.Secret;
import dev.layeredconfig.spi.LoadContext;
import dev.layeredconfig.spi.SecretName;
import dev.layeredconfig.spi.SecretResult;
import dev.layeredconfig.spi.SecretStore;

/** A store that notes what it is asked for. */
final class MemoryStore implements SecretStore {

	final List<String> reads = new CopyOnWriteArrayList<>();

	final Map<String, Supplier<SecretResult>> secrets = new ConcurrentHashMap<>();

	private final String scheme;

	private final AtomicInteger versions = new AtomicInteger();

	MemoryStore(String scheme) {
		this.scheme = scheme;
	}

	MemoryStore put(String name, String value) {
		SecretResult found = new SecretResult.Found(Secret.of(value), "v" + this.versions.incrementAndGet());
		this.secrets.put(name, () -> found);
		return this;
	}

	MemoryStore fail(String name, Problem.Kind kind) {
		this.secrets.put(name, () -> new SecretResult.Failed(kind, kind.toString().toLowerCase(Locale.ROOT)));
		return this;
	}

	@Override
	public String scheme() {
		return this.scheme;
	}

	@Override
	public Map<SecretName, SecretResult> fetch(List<SecretName> names, LoadContext context) {
		SecretName name = names.get(0);
		this.reads.add(name.toString());
		Supplier<SecretResult> secret = this.secrets.get(name.toString());
		return (secret != null) ? Map.of(name, secret.get()) : Map.of();
	}

}
