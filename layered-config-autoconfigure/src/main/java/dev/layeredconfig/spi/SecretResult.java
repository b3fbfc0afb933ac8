package dev.layeredconfig.spi;

import dev.layeredconfig.Problem;
import dev.layeredconfig.Secret;
import org.jspecify.annotations.Nullable;

/**
 * What a store says of one secret.
 */
public sealed interface SecretResult {

	/**
	 * The secret's value. A store whose secrets have fields gives them as a JSON object.
	 *
	 * @param value the exact bytes
	 * @param version the store's id for this version; null if it has none
	 */
	record Found(Secret value, @Nullable String version) implements SecretResult {
	}

	/**
	 * Why the secret cannot be had.
	 *
	 * @param kind as for a {@link SourceException}
	 * @param message the cause and the fix
	 */
	record Failed(Problem.Kind kind, String message) implements SecretResult {
	}

}
