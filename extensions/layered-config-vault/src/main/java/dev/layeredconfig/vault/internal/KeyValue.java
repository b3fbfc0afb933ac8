package dev.layeredconfig.vault.internal;

import java.util.ArrayList;
import java.util.List;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.Secret;
import dev.layeredconfig.spi.LoadContext;
import dev.layeredconfig.spi.SecretName;
import dev.layeredconfig.spi.SecretResult;
import dev.layeredconfig.spi.SecretStore.Member;
import dev.layeredconfig.spi.SourceException;
import org.jspecify.annotations.Nullable;

/**
 * Reads key-value mounts of either version. Paths are written as for {@code vault kv},
 * without {@code data/}.
 */
final class KeyValue {

	private final Session session;

	private final @Nullable Integer version;

	private final List<Mount> mounts = new ArrayList<>();

	KeyValue(Session session, @Nullable Integer version) {
		this.session = session;
		this.version = version;
	}

	SecretResult read(SecretName name, LoadContext context) {
		String path = Request.clean(name.name());
		String wanted = name.version();
		if (wanted != null && !wanted.matches("\\d{1,9}")) {
			throw new SourceException(Kind.MALFORMED, "a Vault version is a number");
		}
		Mount mount = mount(path, context);
		if (mount.below(path).isEmpty()) {
			throw new SourceException(Kind.MALFORMED, "names no secret; write the mount and a path, as in secret/shop");
		}
		if (wanted != null && !mount.versioned()) {
			throw new SourceException(Kind.MALFORMED, mount.path() + " keeps no versions; remove version=");
		}
		Request request = Request.get(mount.api("data", path), (wanted != null) ? "?version=" + wanted : "");
		Reply reply = this.session.send(request, "read on " + request.path(), context);
		if (reply.status() == 404) {
			throw absent(reply, mount, path);
		}
		byte[] fields = mount.versioned() ? reply.successful().object("data", "data")
				: reply.successful().object("data");
		if (fields == null) {
			throw new SourceException(Kind.MALFORMED,
					"the reply holds no secret; check layered-config.vault.address and kv-version");
		}
		// Numbers restart when a secret's metadata is deleted; the date does not.
		return new SecretResult.Found(Secret.of(fields), mount.versioned()
				? reply.text("data", "metadata", "version") + "@" + reply.text("data", "metadata", "created_time")
				: null);
	}

	private SourceException absent(Reply reply, Mount mount, String path) {
		if (reply.says("warnings", "versioned K/V")) {
			forget(mount);
			return new SourceException(Kind.MALFORMED, mount.path()
					+ " is a version 2 mount but was read as version 1; check layered-config.vault.kv-version");
		}
		if (reply.object("data", "metadata") != null) {
			return new SourceException(Kind.DISABLED,
					"true".equals(reply.text("data", "metadata", "destroyed"))
							? "disabled: this version is destroyed; write a new one"
							: "disabled: this version is deleted; undelete it, or write a new one");
		}
		// An optional layer must not forgive the 404 of a proxy that has lost its Vault.
		if (!reply.has("errors")) {
			return new SourceException(Kind.MALFORMED,
					"the reply (HTTP 404) is not Vault's; check layered-config.vault.address");
		}
		return new SourceException(Kind.NOT_FOUND, (mount.versioned() && mount.below(path).startsWith("data/"))
				? "not found; write the path without data/" : "not found; check the path and the namespace");
	}

	/**
	 * Lists a folder's own secrets. Their fields share one layer, so folders below it,
	 * which often stand for other environments, are left out.
	 */
	List<Member> under(String target, LoadContext context) {
		String folder = Request.clean(target);
		Mount mount = mount(folder, context);
		Request request = Request.get(mount.api("metadata", folder), "?list=true");
		Reply reply = this.session.send(request, "list on " + request.path() + "/", context);
		if (reply.status() == 404) {
			throw absent(reply, mount, folder);
		}
		if (reply.successful().object("data") == null) {
			throw new SourceException(Kind.MALFORMED, "the reply holds no list; check layered-config.vault.address");
		}
		return reply.texts("data", "keys")
			.stream()
			.filter((name) -> !name.endsWith("/"))
			.sorted()
			.map((name) -> new Member("", new SecretName(folder + "/" + name, null), null))
			.toList();
	}

	// One at a time, so that many secrets of one mount cause one lookup.
	private synchronized Mount mount(String path, LoadContext context) {
		Mount guess = new Mount(path.replaceFirst("/.*", "") + "/", this.version != null && this.version == 2);
		if (this.version != null || path.isEmpty()) {
			return guess;
		}
		for (Mount known : this.mounts) {
			if (known.holds(path)) {
				return known;
			}
		}
		Reply reply = this.session.send(Request.get("sys/internal/ui/mounts/" + path, ""),
				"read on " + path + " (with data/ after the mount in version 2), and check that the mount exists",
				context);
		if (reply.status() == 404) {
			// Servers without this call have no version 2 either.
			return guess;
		}
		Mount mount = new Mount(prefix(path, String.valueOf(reply.successful().text("data", "path"))),
				"2".equals(reply.text("data", "options", "version")));
		this.mounts.add(mount);
		return mount;
	}

	// A path may start with a namespace, which the server leaves out of the mount's name.
	private static String prefix(String path, String mount) {
		int start = ("/" + path + "/").indexOf("/" + mount);
		if (start < 0 || !mount.endsWith("/")) {
			throw new SourceException(Kind.MALFORMED, "the server does not say which mount this is; "
					+ "check layered-config.vault.address, or set layered-config.vault.kv-version");
		}
		return path.substring(0, start) + mount;
	}

	private synchronized void forget(Mount mount) {
		this.mounts.remove(mount);
	}

	private record Mount(String path, boolean versioned) {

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
