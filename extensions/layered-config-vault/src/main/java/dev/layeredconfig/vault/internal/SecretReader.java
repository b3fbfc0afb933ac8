package dev.layeredconfig.vault.internal;

import java.time.Duration;
import java.util.List;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.Secret;
import dev.layeredconfig.spi.LoadContext;
import dev.layeredconfig.spi.SecretName;
import dev.layeredconfig.spi.SecretResult;
import dev.layeredconfig.spi.SecretStore.Member;
import dev.layeredconfig.spi.SourceException;
import dev.layeredconfig.vault.internal.Mounts.Mount;
import org.jspecify.annotations.Nullable;

/**
 * Reads secrets. Paths are written as for {@code vault kv get}, without {@code data/}, or
 * as for {@code vault read} where the engine is not key-value.
 */
final class SecretReader {

	private final Session session;

	private final Mounts mounts;

	private final Leases leases;

	SecretReader(Session session, @Nullable Integer statedVersion, Leases leases) {
		this.session = session;
		this.mounts = new Mounts(session, statedVersion);
		this.leases = leases;
	}

	SecretResult read(SecretName name, LoadContext context) {
		String path = Request.clean(name.name());
		String wanted = name.version();
		if (wanted != null && !wanted.matches("\\d{1,9}")) {
			throw new SourceException(Kind.MALFORMED, "a Vault version is a number");
		}
		Mount mount = this.mounts.of(path, context);
		if (mount.below(path).isEmpty()) {
			throw new SourceException(Kind.MALFORMED, "names no secret; write the mount and a path, as in secret/shop");
		}
		if (wanted != null && !mount.versioned()) {
			throw new SourceException(Kind.MALFORMED, mount.path() + " keeps no versions; remove version=");
		}
		Request request = mount.keyValue() || mount.versioned()
				? Request.get(mount.api("data", path), (wanted != null) ? "?version=" + wanted : "")
				: Request.issue(path);
		Session.Answer answer = this.session.send(request, "read on " + request.path(), context);
		Reply reply = answer.reply();
		if (reply.status() == 404) {
			throw whyNotFound(answer, mount, path, context);
		}
		if (reply.says("errors", "unknown role")) {
			throw new SourceException(Kind.INVALID, mount.path() + " has no such role; create it, or check the path");
		}
		// This comes as a 500, but waiting will not mend it.
		if (reply.says("errors", "not an allowed role")) {
			throw new SourceException(Kind.DENIED, "denied; add the role to its database connection's allowed_roles");
		}
		String leaseId = reply.successful().text("lease_id");
		if (leaseId != null && !leaseId.isEmpty()) {
			this.leases.take(name, leaseId, reply, answer.token(), context);
			return found(reply.object("data"), leaseId);
		}
		if (mount.versioned()) {
			// Numbers restart when a secret's metadata is deleted; the date does not.
			return found(reply.object("data", "data"),
					reply.text("data", "metadata", "version") + "@" + reply.text("data", "metadata", "created_time"));
		}
		Duration ttl = reply.seconds("data", "ttl");
		String rotated = reply.text("data", "last_vault_rotation");
		if (!mount.keyValue() && ttl != null && (rotated != null || path.contains("/static-cred"))) {
			context.lease(name, StaticRoleLease.of(reply, ttl));
			// The ttl counts down, which would make each read a change.
			return found(reply.objectWithout("ttl", "data"), rotated);
		}
		return found(reply.object("data"), null);
	}

	private static SecretResult found(byte @Nullable [] fields, @Nullable String version) {
		if (fields == null) {
			throw new SourceException(Kind.MALFORMED,
					"the reply holds no secret; check layered-config.vault.address and kv-version");
		}
		return new SecretResult.Found(Secret.of(fields), version);
	}

	/**
	 * Lists a folder's own secrets. Their fields share one layer, so folders below it,
	 * which often stand for other environments, are left out.
	 */
	List<Member> under(String target, LoadContext context) {
		String folder = Request.clean(target);
		Mount mount = this.mounts.of(folder, context);
		Request request = Request.get(mount.api("metadata", folder), "?list=true");
		Session.Answer answer = this.session.send(request, "list on " + request.path() + "/", context);
		if (answer.reply().status() == 404) {
			throw whyNotFound(answer, mount, folder, context);
		}
		// Vault answers an empty folder with 404.
		List<String> names = answer.reply().successful().texts("data", "keys");
		if (names.isEmpty()) {
			throw new SourceException(Kind.MALFORMED, "the reply holds no list; check layered-config.vault.address");
		}
		return names.stream()
			.filter((name) -> !name.endsWith("/"))
			.sorted()
			.map((name) -> new Member("", new SecretName(folder + "/" + name, null), null))
			.toList();
	}

	/**
	 * Explains a 404. {@code NOT_FOUND} and {@code DISABLED} let the application go on
	 * without the secret, so every other cause is ruled out first.
	 */
	private SourceException whyNotFound(Session.Answer answer, Mount mount, String path, LoadContext context) {
		Reply reply = answer.reply();
		if (reply.isTrue("data", "metadata", "destroyed")) {
			return new SourceException(Kind.DISABLED, "disabled: this version is destroyed; write a new one");
		}
		String deleted = reply.text("data", "metadata", "deletion_time");
		if (deleted != null && !deleted.isEmpty()) {
			return new SourceException(Kind.DISABLED,
					"disabled: this version is deleted; undelete it, or write a new one");
		}
		if (reply.says("errors", "namespace not found")) {
			return new SourceException(Kind.INVALID,
					"Vault has no such namespace; check layered-config.vault.namespace (or VAULT_NAMESPACE)");
		}
		Mount actual = this.mounts.confirm(path, context);
		if (reply.says("warnings", "versioned K/V")) {
			return misread(mount.path() + " is a version 2 mount but was read as version 1");
		}
		if (actual != null && !actual.api("data", path).equals(mount.api("data", path))) {
			return misread(actual.path() + " is not the version " + (mount.versioned() ? 2 : 1) + " key-value mount "
					+ mount.path() + " that it was read as");
		}
		if (!reply.texts("errors").isEmpty()) {
			return new SourceException(Kind.INVALID,
					"no secrets engine serves this path; check the mount, the path and the namespace");
		}
		if (!reply.isEmptyList("errors") || (actual == null && isOutsideTheApi(answer.token(), context))) {
			return new SourceException(Kind.MALFORMED,
					"the reply (HTTP 404) is not Vault's; check layered-config.vault.address");
		}
		return new SourceException(Kind.NOT_FOUND, (mount.versioned() && mount.below(path).startsWith("data/"))
				? "not found; write the path without data/" : "not found; check the path and the namespace");
	}

	/**
	 * Vault gives an absent secret's reply for any URL outside its API, so then a token's
	 * look-up gets it too. A gateway's own 404 looks different.
	 */
	private static boolean isOutsideTheApi(Token token, LoadContext context) {
		Reply reply = token.lookUp(Transport.CallLimits.of(context));
		return reply.status() == 404 && reply.isEmptyList("errors");
	}

	private static SourceException misread(String how) {
		return new SourceException(Kind.MALFORMED,
				how + "; check layered-config.vault.kv-version, or reload if the mount has just changed");
	}

}
