package dev.layeredconfig.integration;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

import dev.layeredconfig.Secret;
import dev.layeredconfig.spi.LoadContext;
import dev.layeredconfig.spi.SecretName;
import dev.layeredconfig.spi.SecretResult;
import dev.layeredconfig.spi.SecretStore;

import static dev.layeredconfig.integration.Site.io;

/**
 * A user's own store, which works across JVMs: a secret's name is the path of its file,
 * and each read leaves a file beside it.
 */
public class BoxStore implements SecretStore {

	/**
	 * A secret that starts with this makes the store throw an exception that quotes it.
	 */
	public static final String BROKEN = "broken ";

	@Override
	public String scheme() {
		return "box";
	}

	@Override
	public Map<SecretName, SecretResult> fetch(List<SecretName> names, LoadContext context) {
		SecretName name = names.get(0);
		Path file = Path.of(name.name());
		if (!Files.exists(file)) {
			return Map.of();
		}
		io(() -> Files.createTempFile(file.getParent(), file.getFileName() + ".", ".read"));
		String value = io(() -> Files.readString(file));
		if (value.startsWith(BROKEN)) {
			throw new IllegalStateException("Unexpected reply: " + value);
		}
		return Map.of(name,
				new SecretResult.Found(Secret.of(value), io(() -> Files.getLastModifiedTime(file)).toString()));
	}

	public static long reads(Path secret) {
		return Arrays.stream(secret.getParent().toFile().list())
			.filter((name) -> name.startsWith(secret.getFileName() + ".") && name.endsWith(".read"))
			.count();
	}

}
