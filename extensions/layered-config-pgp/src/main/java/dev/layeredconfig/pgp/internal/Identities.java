package dev.layeredconfig.pgp.internal;

import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.util.List;

import com.exceptionfactory.jagged.RecipientStanza;
import com.exceptionfactory.jagged.bech32.Bech32;
import com.exceptionfactory.jagged.x25519.X25519RecipientStanzaReaderFactory;
import dev.layeredconfig.Secret;
import org.bouncycastle.crypto.InvalidCipherTextException;
import org.bouncycastle.crypto.hpke.HPKE;
import org.jspecify.annotations.Nullable;

/**
 * Tries the identities of an age key file on a stanza.
 */
final class Identities {

	private static final String POST_QUANTUM = "mlkem768x25519";

	private Identities() {
	}

	static boolean serve(RecipientStanza stanza) {
		return isPostQuantum(stanza) || stanza.getType().equals("X25519");
	}

	static boolean isPostQuantum(RecipientStanza stanza) {
		return stanza.getType().equals(POST_QUANTUM);
	}

	static byte @Nullable [] fileKey(RecipientStanza stanza, Secret file, String place, Keyring keyring) {
		String prefix = isPostQuantum(stanza) ? "AGE-SECRET-KEY-PQ-1" : "AGE-SECRET-KEY-1";
		String text = new String(file.bytes(), StandardCharsets.ISO_8859_1).replaceAll("#.*", "");
		for (String word : text.split("[^0-9A-Z-]++")) {
			try {
				byte[] key = !word.startsWith(prefix) ? null
						: isPostQuantum(stanza) ? postQuantum(stanza, word) : standard(stanza, word);
				if (key != null) {
					return key;
				}
			}
			catch (IllegalArgumentException ex) {
				keyring.note(place, "is mistyped or cut short");
			}
		}
		return null;
	}

	private static byte @Nullable [] standard(RecipientStanza stanza, String identity) {
		try {
			return X25519RecipientStanzaReaderFactory.newRecipientStanzaReader(identity)
				.getFileKey(List.of(stanza))
				.getEncoded();
		}
		catch (GeneralSecurityException ex) {
			return null;
		}
	}

	private static byte @Nullable [] postQuantum(RecipientStanza stanza, String identity) {
		HPKE hpke = new HPKE(HPKE.mode_base, HPKE.kem_X_WING, HPKE.kdf_HKDF_SHA256, HPKE.aead_CHACHA20_POLY1305);
		byte[] seed = Bech32.getDecoder().decode(identity).getData();
		byte[] info = ("age-encryption.org/" + POST_QUANTUM).getBytes(StandardCharsets.US_ASCII);
		try {
			return hpke.setupBaseR(AgeFile.argument(stanza, 0), hpke.deserializePrivateKey(seed, null), info)
				.open(new byte[0], stanza.getBody());
		}
		catch (InvalidCipherTextException ex) {
			return null;
		}
	}

}
