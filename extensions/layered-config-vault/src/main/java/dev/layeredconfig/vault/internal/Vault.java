package dev.layeredconfig.vault.internal;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

import dev.layeredconfig.spi.LoadContext;
import dev.layeredconfig.spi.Location;
import dev.layeredconfig.spi.SecretName;
import dev.layeredconfig.spi.SecretResult;
import dev.layeredconfig.spi.SecretStore;
import dev.layeredconfig.spi.SopsKeyUnwrapper;
import org.jspecify.annotations.Nullable;

/**
 * The {@code vault} scheme and SOPS' {@code hc_vault} keys. One class, so that one
 * instance can serve both with one login.
 */
class Vault implements SecretStore, SopsKeyUnwrapper, AutoCloseable {

	private @Nullable Connection connection;

	@Override
	public String scheme() {
		return "vault";
	}

	@Override
	public String kind() {
		return "hc_vault";
	}

	@Override
	public Map<SecretName, SecretResult> fetch(List<SecretName> names, LoadContext context) {
		return Map.of(names.get(0), keyValue(context).read(names.get(0), context));
	}

	@Override
	public @Nullable List<Member> list(Location location, LoadContext context) {
		if (!location.target().endsWith("/")) {
			return null;
		}
		KeyValue keyValue = keyValue(context);
		return context.retry(() -> keyValue.under(location.target(), context));
	}

	@Override
	public byte[] unwrap(WrappedKey key, LoadContext context) {
		Setup setup = Setup.of(context);
		String address = setup.allow(Transit.field(key.fields(), "vault_address"), "the file's vault_address");
		Session session = server(setup, address).session();
		return context.retry(() -> Transit.decrypt(session, key.fields(), context));
	}

	private KeyValue keyValue(LoadContext context) {
		Setup setup = Setup.of(context);
		return server(setup, setup.requiredAddress()).keyValue();
	}

	private synchronized Server server(Setup setup, String address) {
		Connection current = this.connection;
		if (current == null || !current.setup().equals(setup)) {
			// The old one may still be in use. Left alone, its threads end when idle.
			current = new Connection(setup, new Transport(setup), new HashMap<>());
			this.connection = current;
		}
		Transport transport = current.transport();
		return current.servers().computeIfAbsent(address, (unused) -> {
			Session session = new Session(address, setup.login(), transport);
			return new Server(session, new KeyValue(session, setup.kvVersion()));
		});
	}

	@Override
	public synchronized void close() {
		if (this.connection != null) {
			this.connection.transport().close();
			this.connection = null;
		}
	}

	private record Connection(Setup setup, Transport transport, Map<String, Server> servers) {
	}

	private record Server(Session session, KeyValue keyValue) {
	}

}
