package dev.layeredconfig.spi;

import java.util.Map;

import dev.layeredconfig.Secret;

/**
 * Recovers a SOPS file's data key from one entry of its metadata. Several unwrappers may
 * serve one kind.
 */
public interface SopsKeyUnwrapper {

	/**
	 * Names the metadata list that this unwrapper serves.
	 * @return such as {@code pgp}, {@code kms}, {@code gcp_kms}, {@code azure_kv} or
	 * {@code hc_vault}
	 */
	String kind();

	/**
	 * Unwraps the data key, or a key group's share of it. Wrap each request in
	 * {@link LoadContext#retry}. Nothing authenticates the fields, so send a token only
	 * to an address that the application configured or allowed.
	 * @param key the metadata entry
	 * @param context the load
	 * @return the unwrapped bytes
	 * @throws SourceException saying why not; the next entry is then tried
	 */
	byte[] unwrap(WrappedKey key, LoadContext context);

	/**
	 * Tells whether unwrapping calls a service. Local keys are tried first.
	 * @return true if remote
	 */
	default boolean remote() {
		return true;
	}

	/**
	 * One entry of a SOPS file's key lists.
	 *
	 * @param fields its fields, such as {@code enc} and {@code arn}; a nested map's are
	 * named like {@code context.team}
	 * @param localKeys the contents of the private key files and variables that were
	 * found for this kind ({@code age} or {@code pgp}), by where each was found. Text is
	 * UTF-8 with line feeds, however it was saved. Passphrases are among them, named
	 * {@code layered-config.sops.passphrases[0]} and so on
	 */
	record WrappedKey(Map<String, String> fields, Map<String, Secret> localKeys) {
	}

}
