package dev.layeredconfig.test;

import java.util.List;
import java.util.Map;

import dev.layeredconfig.Problem;
import dev.layeredconfig.spi.LoadContext;
import dev.layeredconfig.spi.SecretName;
import dev.layeredconfig.spi.SecretResult;
import dev.layeredconfig.spi.SecretStore;
import dev.layeredconfig.spi.SourceException;

/** Plays a real store, which no test may reach. */
final class UnreadStore implements SecretStore {

	@Override
	public String scheme() {
		return "unread";
	}

	@Override
	public Map<SecretName, SecretResult> fetch(List<SecretName> names, LoadContext context) {
		throw new SourceException(Problem.Kind.DENIED, "the real store was read");
	}

}
