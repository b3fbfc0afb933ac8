package dev.layeredconfig.vault.internal;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.spi.LoadContext;
import dev.layeredconfig.spi.SourceException;
import dev.layeredconfig.vault.internal.Session.Load;
import org.jspecify.annotations.Nullable;

/**
 * Finds the mount that holds a path. Look-ups run one at a time, so that many secrets of
 * one mount cause one.
 */
final class Mounts {

	private static final Pattern CREDENTIALS = Pattern.compile(".+/(static-)?creds?/.+");

	private static final Set<String> KEY_VALUE_TYPES = Set.of("kv", "generic", "cubbyhole");

	private final Session session;

	private final @Nullable Integer statedVersion;

	/** What the server has said, and in which load. */
	private final Map<Mount, Load> known = new HashMap<>();

	Mounts(Session session, @Nullable Integer statedVersion) {
		this.session = session;
		this.statedVersion = statedVersion;
	}

	synchronized Mount of(String path, LoadContext context) {
		Mount assumed = new Mount(path.replaceFirst("/.*", "") + "/", Integer.valueOf(2).equals(this.statedVersion),
				!CREDENTIALS.matcher(path).matches());
		if (path.isEmpty() || (this.statedVersion != null && assumed.keyValue())) {
			return assumed;
		}
		Mount mount = known(path);
		if (mount == null) {
			String permission = "read on " + path
					+ " (with data/ after the mount in version 2), and check that the mount exists";
			mount = (this.statedVersion != null) ? tryLookUp(path, context)
					: remember(path, this.session.send(lookUp(path), permission, context).reply(), context);
		}
		return (mount != null) ? mount : assumed;
	}

	/**
	 * Gives the mount as the server has it during this load. A secret that is looked for
	 * under the wrong version seems absent, so that is believed only after this.
	 * @return null if the server does not say
	 */
	synchronized @Nullable Mount confirm(String path, LoadContext context) {
		this.known.entrySet().removeIf((entry) -> entry.getKey().holds(path) && !entry.getValue().is(context));
		Mount mount = known(path);
		return (mount != null) ? mount : tryLookUp(path, context);
	}

	/** A gateway that passes only the mount may answer anything in Vault's place. */
	private @Nullable Mount tryLookUp(String path, LoadContext context) {
		Reply reply = this.session.trySend(lookUp(path), context).reply().available();
		return (reply.text("data", "path") != null) ? remember(path, reply, context) : null;
	}

	private @Nullable Mount known(String path) {
		return this.known.keySet().stream().filter((mount) -> mount.holds(path)).findAny().orElse(null);
	}

	private static Request lookUp(String path) {
		return Request.get("sys/internal/ui/mounts/" + path, "");
	}

	private @Nullable Mount remember(String path, Reply reply, LoadContext context) {
		// Old servers lack this call, and a proxy may block it.
		if (reply.status() == 404) {
			return null;
		}
		String type = reply.successful().text("data", "type");
		Mount mount = new Mount(prefix(path, String.valueOf(reply.text("data", "path"))),
				"2".equals(reply.text("data", "options", "version")),
				(type != null) ? KEY_VALUE_TYPES.contains(type) : !CREDENTIALS.matcher(path).matches());
		this.known.put(mount, Load.of(context));
		return mount;
	}

	/**
	 * Spells a mount as the path does. For {@code team/secret/shop} in the namespace
	 * {@code admin}, servers say {@code secret/} or {@code admin/team/secret/}.
	 */
	private static String prefix(String path, String mount) {
		if (mount.endsWith("/")) {
			int start = ("/" + path + "/").indexOf("/" + mount);
			if (start >= 0) {
				return path.substring(0, start) + mount;
			}
			for (String rest = mount; !rest.isEmpty(); rest = rest.substring(rest.indexOf('/') + 1)) {
				if ((path + "/").startsWith(rest)) {
					return rest;
				}
			}
		}
		throw new SourceException(Kind.MALFORMED, "the server does not say which mount this is; "
				+ "check layered-config.vault.address, or set layered-config.vault.kv-version");
	}

	/**
	 * A secrets engine's place.
	 *
	 * @param keyValue false for an engine that may issue a secret at each read
	 */
	record Mount(String path, boolean versioned, boolean keyValue) {

		boolean holds(String secret) {
			return (secret + "/").startsWith(this.path);
		}

		String below(String secret) {
			return secret.substring(Math.min(this.path.length(), secret.length()));
		}

		String api(String branch, String secret) {
			return this.versioned ? this.path + branch + "/" + below(secret) : secret;
		}

	}

}
