package dev.layeredconfig.internal.sops;

import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.MessageDigest;
import java.util.List;
import java.util.concurrent.FutureTask;

import javax.crypto.Cipher;
import javax.crypto.KeyAgreement;
import javax.crypto.Mac;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.internal.thread.DaemonThreads;
import dev.layeredconfig.spi.SourceException;

/**
 * Looks up the JDK's cryptographic algorithms that SOPS files need.
 */
public final class CryptoAlgorithms {

	private CryptoAlgorithms() {
	}

	static Cipher gcm() {
		try {
			return Cipher.getInstance("AES/GCM/NoPadding");
		}
		catch (GeneralSecurityException ex) {
			throw missing("AES-GCM");
		}
	}

	static MessageDigest sha512() {
		try {
			return MessageDigest.getInstance("SHA-512");
		}
		catch (GeneralSecurityException ex) {
			throw missing("SHA-512");
		}
	}

	/** Preloads the security providers, which takes longer than parsing a file. */
	static void loadInBackground() {
		// FutureTask swallows a failure here; the first real use reports it.
		FutureTask<Object> loading = new FutureTask<>(
				() -> List.of(KeyAgreement.getInstance("X25519"), KeyFactory.getInstance("X25519"),
						Mac.getInstance("HmacSHA256"), Cipher.getInstance("ChaCha20-Poly1305"), gcm(), sha512()));
		DaemonThreads.start("ciphers", loading);
	}

	public static SourceException missing(String algorithm) {
		return new SourceException(Kind.UNSUPPORTED, "this JVM has no " + algorithm + "; enable its default providers");
	}

}
