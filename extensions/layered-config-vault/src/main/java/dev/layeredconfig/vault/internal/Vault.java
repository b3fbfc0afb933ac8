package dev.layeredconfig.vault.internal;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

import dev.layeredconfig.spi.LoadContext;
import dev.layeredconfig.spi.Location;
import dev.layeredconfig.spi.SecretName;
import dev.layeredconfig.spi.SecretResult;
import dev.layeredconfig.spi.SecretStore;
import dev.layeredconfig.spi.SopsKeyUnwrapper;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/**
 * The {@code vault} scheme and SOPS' {@code hc_vault} keys. One class, so that one
 * instance can serve both with one login.
 */
class Vault implements SecretStore, SopsKeyUnwrapper, AutoCloseable {

	private final Set<String> noticed = ConcurrentHashMap.newKeySet();

	private final Leases leases = new Leases(this::hasSuccessor, this::notice);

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
		return Map.of(names.get(0), reader(context).read(names.get(0), context));
	}

	@Override
	public @Nullable List<Member> list(Location location, LoadContext context) {
		if (!location.target().endsWith("/")) {
			return null;
		}
		SecretReader reader = reader(context);
		return context.retry(() -> reader.under(location.target(), context));
	}

	@Override
	public byte[] unwrap(WrappedKey key, LoadContext context) {
		Setup setup = Setup.of(context);
		String address = setup.allow(Transit.field(key.fields(), "vault_address"), "the file's vault_address");
		Session session = server(setup, address).session();
		return context.retry(() -> Transit.decrypt(session, key.fields(), context));
	}

	private SecretReader reader(LoadContext context) {
		Setup setup = Setup.of(context);
		return server(setup, setup.requiredAddress()).reader();
	}

	private synchronized Server server(Setup setup, String address) {
		Connection current = this.connection;
		if (current == null || !current.setup().equals(setup)) {
			// The old one may still serve a load or a lease. Left alone, its threads end
			// when idle.
			current = new Connection(setup, new Transport(setup), new HashMap<>());
			this.connection = current;
		}
		Transport transport = current.transport();
		return current.servers().computeIfAbsent(address, (unused) -> {
			Session session = new Session(address, setup.login(), transport, this::notice);
			return new Server(session, new SecretReader(session, setup.kvVersion(), this.leases));
		});
	}

	/** Asks the latest settings, which may name another token than a lease's did. */
	private boolean hasSuccessor(Token ending) {
		Server server;
		synchronized (this) {
			Connection current = this.connection;
			server = (current != null) ? current.servers().get(current.setup().address()) : null;
		}
		return server != null && server.session().hasSuccessor(ending);
	}

	/** Warns once. A lease outlives its load, so it cannot use the load's notices. */
	private void notice(String message) {
		if (this.noticed.add(message)) {
			LogFactory.getLog(Vault.class).warn(message);
		}
	}

	@Override
	public synchronized void close() {
		this.leases.close();
		if (this.connection != null) {
			this.connection.transport().close();
			this.connection = null;
		}
	}

	private record Connection(Setup setup, Transport transport, Map<String, Server> servers) {
	}

	private record Server(Session session, SecretReader reader) {
	}

}
