package dev.layeredconfig.internal.sops;

import java.util.stream.Collectors;

import dev.layeredconfig.Secret;
import dev.layeredconfig.internal.format.Text;
import dev.layeredconfig.spi.SourceException;

/**
 * Undoes what editors and shells do to key files, whose readers are strict.
 */
final class KeyText {

	private KeyText() {
	}

	/** Gives text as tidy UTF-8, and anything else as it is. */
	static Secret of(byte[] content) {
		try {
			return Secret.of(tidy(Text.document(content)));
		}
		catch (SourceException notText) {
			return Secret.of(content);
		}
	}

	static String tidy(String text) {
		return text.strip().lines().map(String::strip).collect(Collectors.joining("\n", "", "\n"));
	}

}
