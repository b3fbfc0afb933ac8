package dev.layeredconfig.internal.source;

import java.util.List;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.spi.Entry;
import dev.layeredconfig.spi.SourceException;

/**
 * Refuses a SOPS file that is listed under a scheme other than {@code sops:}, where its
 * ciphertexts would be taken for the values.
 */
final class SopsFileDetector {

	private SopsFileDetector() {
	}

	static List<Entry> refuseEncrypted(List<Entry> entries) {
		for (Entry entry : entries) {
			if ((entry.key().equals("sops.mac") || entry.key().equals("sops_mac"))
					&& String.valueOf(entry.text()).startsWith("ENC[")) {
				throw new SourceException(Kind.MALFORMED, "is encrypted with SOPS; list it as sops: instead");
			}
		}
		return entries;
	}

}
