package dev.layeredconfig.vault.internal;

import java.util.List;

import dev.layeredconfig.Secret;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * How to reach Vault or OpenBao.
 *
 * @param address URL of the server. Defaults to VAULT_ADDR.
 * @param allowedAddresses Other servers that may be given the credentials, when a SOPS
 * file or a redirect names them.
 * @param namespace Namespace of every request. Defaults to VAULT_NAMESPACE.
 * @param token Token to use. With no way to log in set, defaults to VAULT_TOKEN, then the
 * file ~/.vault-token.
 * @param tokenFile File that holds the token, such as Vault Agent's sink. Read at each
 * load.
 * @param appRole Login by AppRole.
 * @param kubernetes Login by a Kubernetes service account.
 * @param jwt Login by a JWT.
 * @param cert Login by the client certificate.
 * @param caCert PEM file of the authorities to trust in place of the JVM's. Defaults to
 * VAULT_CACERT.
 * @param caPath Directory of such files, used if no single file is given. Defaults to
 * VAULT_CAPATH.
 * @param clientCert PEM file of the certificate for mutual TLS. Defaults to
 * VAULT_CLIENT_CERT.
 * @param clientKey PEM file of that certificate's key. Defaults to VAULT_CLIENT_KEY.
 * @param kvVersion Version, 1 or 2, of every key-value mount, whose name is then a path's
 * first segment. By default the server is asked, once per mount.
 */
@ConfigurationProperties("layered-config.vault")
record VaultSettings(@Nullable String address, @DefaultValue List<String> allowedAddresses, @Nullable String namespace,
		@Nullable Secret token, @Nullable String tokenFile, @DefaultValue AppRole appRole,
		@DefaultValue Kubernetes kubernetes, @DefaultValue Jwt jwt, @DefaultValue Cert cert, @Nullable String caCert,
		@Nullable String caPath, @Nullable String clientCert, @Nullable String clientKey, @Nullable Integer kvVersion) {

	/**
	 * Login by AppRole.
	 *
	 * @param roleId Role id. Setting it chooses this way to log in.
	 * @param secretId Secret id, unless the role binds none.
	 * @param mount Path of the auth method, below auth/.
	 */
	record AppRole(@Nullable Secret roleId, @Nullable Secret secretId, @DefaultValue("approle") String mount) {
	}

	/**
	 * Login by a Kubernetes service account.
	 *
	 * @param role Vault role. Setting it chooses this way to log in.
	 * @param tokenFile File that holds the service account's JWT. Read at each login.
	 * @param mount Path of the auth method, below auth/.
	 */
	record Kubernetes(@Nullable String role,
			@DefaultValue("/var/run/secrets/kubernetes.io/serviceaccount/token") String tokenFile,
			@DefaultValue("kubernetes") String mount) {
	}

	/**
	 * Login by a JWT.
	 *
	 * @param token The JWT. Setting it chooses this way to log in.
	 * @param tokenFile File that holds the JWT, read at each login. Setting it chooses
	 * this way to log in.
	 * @param role Vault role. Defaults to the auth method's default role.
	 * @param mount Path of the auth method, below auth/.
	 */
	record Jwt(@Nullable Secret token, @Nullable String tokenFile, @Nullable String role,
			@DefaultValue("jwt") String mount) {
	}

	/**
	 * Login by the client certificate.
	 *
	 * @param enabled Whether to log in with the certificate that is set for mutual TLS.
	 * @param role Certificate role. By default Vault takes any that matches.
	 * @param mount Path of the auth method, below auth/.
	 */
	record Cert(@DefaultValue("false") boolean enabled, @Nullable String role, @DefaultValue("cert") String mount) {
	}

}
