package dev.layeredconfig.scenario;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;

import dev.layeredconfig.Secret;
import dev.layeredconfig.spi.LoadContext;
import dev.layeredconfig.spi.SecretName;
import dev.layeredconfig.spi.SecretResult;
import dev.layeredconfig.spi.SecretStore;

import org.springframework.boot.context.properties.bind.DefaultValue;

public class KeyringStore implements SecretStore {

	@Override
	public String scheme() {
		return "keyring";
	}

	@Override
	public Map<SecretName, SecretResult> fetch(List<SecretName> names, LoadContext context) {
		SecretName name = names.get(0);
		Path file = context.settings("keyring", Options.class).directory().resolve(name.name());
		return Map.of(name, new SecretResult.Found(Secret.of(context.read(file.toString())), null));
	}

	public record Options(@DefaultValue("/etc/keyring") Path directory) {
	}

}
