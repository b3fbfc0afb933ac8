package dev.layeredconfig.vault.internal;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BiFunction;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.Secret;
import dev.layeredconfig.spi.SourceException;
import dev.layeredconfig.vault.VaultTokenSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A way to get a token.
 */
sealed interface Login {

	/** The settings that each choose a way, for messages. */
	String SETTINGS = "token, token-file, app-role.role-id, kubernetes.role, jwt.token, jwt.token-file and cert.enabled";

	/**
	 * Gets a token.
	 * @param post sends fields to a path, without a token
	 */
	Grant grant(BiFunction<String, Map<String, String>, Reply> post);

	/** Tells whether each grant is a new token. */
	default boolean isRepeatable() {
		return true;
	}

	/** Tells whether a token serves later loads too. If not, each load asks for it. */
	default boolean keepsToken() {
		return isRepeatable();
	}

	private static Grant granted(Reply reply, String method, String advice) {
		if (reply.status() == 400 || reply.status() == 401 || reply.status() == 403 || reply.status() == 404) {
			throw new SourceException(Kind.DENIED, "Vault denied the " + method + " login (HTTP " + reply.status()
					+ "); check " + advice + ", the mount and the namespace");
		}
		String token = reply.successful().text("auth", "client_token");
		if (token == null) {
			throw new SourceException(Kind.MALFORMED, "Vault's reply to the " + method + " login holds no token");
		}
		return new Grant(Secret.of(token), reply);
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
	 * A token.
	 *
	 * @param login the reply that issued it; null if it was given to us
	 */
	record Grant(@Nullable Secret token, @Nullable Reply login) {
	}

	/**
	 * A token that someone else obtained.
	 */
	sealed interface Given extends Login {

		@Override
		default boolean isRepeatable() {
			return false;
		}

	}

	/**
	 * No token, for a local proxy that adds its own.
	 */
	record None() implements Given {

		@Override
		public Grant grant(BiFunction<String, Map<String, String>, Reply> post) {
			return new Grant(null, null);
		}

	}

	record FixedToken(Secret token) implements Given {

		@Override
		public Grant grant(BiFunction<String, Map<String, String>, Reply> post) {
			return new Grant(Secret.of(this.token.reveal().strip()), null);
		}

	}

	record TokenFile(String file) implements Given {

		@Override
		public Grant grant(BiFunction<String, Map<String, String>, Reply> post) {
			return new Grant(Secret.of(read(this.file, "token-file")), null);
		}

	}

	record Supplied(VaultTokenSupplier supplier) implements Given {

		@Override
		public boolean keepsToken() {
			return true;
		}

		@Override
		public Grant grant(BiFunction<String, Map<String, String>, Reply> post) {
			try {
				return new Grant(Secret.of(this.supplier.token().reveal().strip()), null);
			}
			catch (Exception ex) {
				// Kotlin and Lombok throw checked exceptions undeclared.
				if (ex instanceof InterruptedException) {
					Thread.currentThread().interrupt();
				}
				if (ex instanceof SourceException known
						&& (known.kind() == Kind.UNREACHABLE || known.kind() == Kind.THROTTLED)) {
					throw known;
				}
				// Its message may quote a credential, and NOT_FOUND would be forgiven.
				throw new SourceException(Kind.DENIED,
						"the application's VaultTokenSupplier gave no token (" + ex.getClass().getSimpleName() + ")");
			}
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

	/**
	 * Login by a JWT, which is given either as a value or as a file.
	 */
	record Jwt(String mount, @Nullable String role, @Nullable Secret token, String tokenFile) implements Login {

		@Override
		public Grant grant(BiFunction<String, Map<String, String>, Reply> post) {
			Map<String, String> fields = new HashMap<>();
			fields.put("jwt",
					(this.token != null) ? this.token.reveal().strip() : read(this.tokenFile, "jwt.token-file"));
			if (this.role != null) {
				fields.put("role", this.role);
			}
			return granted(post.apply("auth/" + this.mount + "/login", fields), "JWT",
					"that the JWT has not expired, that jwt.role binds its audience and claims");
		}

	}

	/**
	 * Login by the certificate that the connection presents.
	 */
	record Certificate(String mount, @Nullable String role) implements Login {

		@Override
		public Grant grant(BiFunction<String, Map<String, String>, Reply> post) {
			Map<String, String> fields = (this.role != null) ? Map.of("name", this.role) : Map.of();
			return granted(post.apply("auth/" + this.mount + "/login", fields), "certificate",
					"that cert.role trusts client-cert, that no proxy ends TLS before Vault");
		}

	}

}
