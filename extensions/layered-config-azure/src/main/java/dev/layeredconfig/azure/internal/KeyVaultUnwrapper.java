package dev.layeredconfig.azure.internal;

import java.util.Base64;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.spi.LoadContext;
import dev.layeredconfig.spi.SopsKeyUnwrapper;
import dev.layeredconfig.spi.SourceException;

/**
 * Opens a SOPS file's {@code azure_kv} entries, in vaults that the application allows.
 */
final class KeyVaultUnwrapper implements SopsKeyUnwrapper, AutoCloseable {

	private final KeyVaultClient client = new KeyVaultClient();

	@Override
	public String kind() {
		return "azure_kv";
	}

	@Override
	public byte[] unwrap(WrappedKey key, LoadContext context) {
		AzureSettings settings = AzureSettings.of(context);
		Vault vault = settings.vault(key.fields().getOrDefault("vault_url", ""), "vault_url");
		settings.checkAllowed(vault);
		String version = field(key, "version", SecretId.VERSION);
		String path = "/keys/" + field(key, "name", SecretId.NAME) + (version.isEmpty() ? "" : "/" + version);
		String body = "{\"alg\":\"RSA-OAEP-256\",\"value\":\"" + field(key, "enc", "[\\w-]+=*") + "\"}";
		Reply reply = context.retry(
				() -> this.client.send(vault, path + "/decrypt" + KeyVaultClient.API_VERSION, body, settings, context)
					.orThrow(vault + path, "keys/decrypt (role Key Vault Crypto User)"));
		try {
			return Base64.getUrlDecoder().decode(reply.at("value").text());
		}
		catch (IllegalArgumentException ex) {
			throw reply.malformed();
		}
	}

	private static String field(WrappedKey key, String name, String pattern) {
		String value = key.fields().getOrDefault(name, "");
		if (!value.matches(pattern)) {
			throw new SourceException(Kind.MALFORMED, "the entry's " + name + " is not valid; restore the file");
		}
		return value;
	}

	@Override
	public void close() {
		this.client.close();
	}

}
