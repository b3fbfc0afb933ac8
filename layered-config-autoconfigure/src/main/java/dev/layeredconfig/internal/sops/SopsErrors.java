package dev.layeredconfig.internal.sops;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.spi.SourceException;

/**
 * Creates the exceptions for a SOPS file that is no longer as sops wrote it.
 */
final class SopsErrors {

	private SopsErrors() {
	}

	static SourceException edited(String evidence) {
		return new SourceException(Kind.TAMPERED, "was edited after encryption: " + evidence
				+ "; restore the file, and make changes with sops edit or sops set");
	}

	static SourceException damaged(String what) {
		return new SourceException(Kind.MALFORMED,
				"its SOPS metadata is damaged: " + what + "; restore the file as sops wrote it");
	}

}
