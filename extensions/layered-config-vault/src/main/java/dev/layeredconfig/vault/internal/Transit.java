package dev.layeredconfig.vault.internal;

import java.util.Base64;
import java.util.Map;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.spi.LoadContext;
import dev.layeredconfig.spi.SourceException;

/**
 * Decrypts a SOPS file's {@code hc_vault} entry with the transit engine.
 */
final class Transit {

	private Transit() {
	}

	static byte[] decrypt(Session session, Map<String, String> entry, LoadContext context) {
		Request request = Request.post(field(entry, "engine_path") + "/decrypt/" + field(entry, "key_name"),
				Map.of("ciphertext", field(entry, "enc")));
		Reply reply = session.send(request, "update on " + request.path(), context).reply();
		if (reply.status() == 400 || reply.status() == 404) {
			throw new SourceException(Kind.NO_KEY, "Vault cannot decrypt the data key with " + request.path()
					+ "; check that the key exists, and that its min_decryption_version admits this file");
		}
		String plaintext = reply.successful().text("data", "plaintext");
		try {
			// A missing value fails as a bad one does.
			return Base64.getDecoder().decode((plaintext != null) ? plaintext : "?");
		}
		catch (IllegalArgumentException ex) {
			throw new SourceException(Kind.MALFORMED, "Vault's reply holds no data key; check the entry's engine_path");
		}
	}

	static String field(Map<String, String> entry, String name) {
		String value = entry.getOrDefault(name, "").strip();
		if (value.isEmpty()) {
			throw new SourceException(Kind.MALFORMED, "the entry has no " + name);
		}
		return value;
	}

}
