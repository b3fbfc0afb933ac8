package dev.layeredconfig.internal.source;

import java.util.List;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.spi.Entry;
import dev.layeredconfig.spi.SourceException;

/**
 * Catches a SOPS file that is listed under another scheme, whose ciphertexts would
 * otherwise become the values.
 */
final class StillEncrypted {

	private StillEncrypted() {
	}

	static List<Entry> refuse(List<Entry> entries) {
		for (Entry entry : entries) {
			if ((entry.key().equals("sops.mac") || entry.key().equals("sops_mac"))
					&& String.valueOf(entry.text()).startsWith("ENC[")) {
				throw new SourceException(Kind.MALFORMED, "is encrypted with SOPS; list it as sops: instead");
			}
		}
		return entries;
	}

}
