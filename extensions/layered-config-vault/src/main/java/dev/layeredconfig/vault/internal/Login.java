package dev.layeredconfig.vault.internal;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.BiFunction;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.Secret;
import dev.layeredconfig.spi.SourceException;
import org.jspecify.annotations.Nullable;

/**
 * A way to get a token.
 */
sealed interface Login {

	/**
	 * Gets a token.
	 * @param post sends fields to a path, without a token
	 */
	Grant grant(BiFunction<String, Map<String, String>, Reply> post);

	private static Grant granted(Reply reply, String method, String advice) {
		if (reply.status() == 400 || reply.status() == 401 || reply.status() == 403 || reply.status() == 404) {
			throw new SourceException(Kind.DENIED, "Vault denied the " + method + " login (HTTP " + reply.status()
					+ "); check " + advice + ", the mount and the namespace");
		}
		String token = reply.successful().text("auth", "client_token");
		if (token == null) {
			throw new SourceException(Kind.MALFORMED, "Vault's reply to the " + method + " login holds no token");
		}
		String lease = String.valueOf(reply.text("auth", "lease_duration"));
		return new Grant(Secret.of(token), lease.matches("[1-9]\\d{0,8}") ? Long.parseLong(lease) : Long.MAX_VALUE);
	}

	// Not through the context, where each rotation of the file would cause a reload.
	private static String read(String file, String setting) {
		try (InputStream in = Files.newInputStream(Path.of(file))) {
			return new String(in.readNBytes(65_536), StandardCharsets.UTF_8).replace("\uFEFF", "").strip();
		}
		catch (IOException | InvalidPathException ex) {
			throw new SourceException(Kind.INVALID, "the token file " + file + " cannot be read ("
					+ ex.getClass().getSimpleName() + "); check layered-config.vault." + setting);
		}
	}

	/**
	 * A token, and the seconds that it may be kept for later loads.
	 */
	record Grant(@Nullable Secret token, long seconds) {
	}

	/**
	 * No token, for a local proxy that adds its own.
	 */
	record None() implements Login {

		@Override
		public Grant grant(BiFunction<String, Map<String, String>, Reply> post) {
			return new Grant(null, 0);
		}

	}

	record Token(Secret token) implements Login {

		@Override
		public Grant grant(BiFunction<String, Map<String, String>, Reply> post) {
			return new Grant(Secret.of(this.token.reveal().strip()), 0);
		}

	}

	record TokenFile(String file) implements Login {

		@Override
		public Grant grant(BiFunction<String, Map<String, String>, Reply> post) {
			return new Grant(Secret.of(read(this.file, "token-file")), 0);
		}

	}

	record AppRole(String mount, Secret roleId, @Nullable Secret secretId) implements Login {

		@Override
		public Grant grant(BiFunction<String, Map<String, String>, Reply> post) {
			Map<String, String> fields = (this.secretId != null)
					? Map.of("role_id", this.roleId.reveal(), "secret_id", this.secretId.reveal())
					: Map.of("role_id", this.roleId.reveal());
			return granted(post.apply("auth/" + this.mount + "/login", fields), "AppRole",
					"the role id, that the secret id is not expired or used up");
		}

	}

	record Kubernetes(String mount, String role, String tokenFile) implements Login {

		@Override
		public Grant grant(BiFunction<String, Map<String, String>, Reply> post) {
			Map<String, String> fields = Map.of("role", this.role, "jwt",
					read(this.tokenFile, "kubernetes.token-file"));
			return granted(post.apply("auth/" + this.mount + "/login", fields), "Kubernetes",
					"that the role '" + this.role + "' binds this service account");
		}

	}

}
