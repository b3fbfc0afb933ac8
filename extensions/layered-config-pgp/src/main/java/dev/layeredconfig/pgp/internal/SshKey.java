package dev.layeredconfig.pgp.internal;

import java.io.IOException;
import java.io.StringReader;
import java.nio.charset.StandardCharsets;

import com.exceptionfactory.jagged.RecipientStanza;
import dev.layeredconfig.Secret;
import org.bouncycastle.crypto.InvalidCipherTextException;
import org.bouncycastle.crypto.digests.SHA256Digest;
import org.bouncycastle.crypto.digests.SHA512Digest;
import org.bouncycastle.crypto.encodings.OAEPEncoding;
import org.bouncycastle.crypto.engines.RSABlindedEngine;
import org.bouncycastle.crypto.generators.HKDFBytesGenerator;
import org.bouncycastle.crypto.params.AsymmetricKeyParameter;
import org.bouncycastle.crypto.params.Ed25519PrivateKeyParameters;
import org.bouncycastle.crypto.params.HKDFParameters;
import org.bouncycastle.crypto.params.RSAKeyParameters;
import org.bouncycastle.crypto.params.X25519PrivateKeyParameters;
import org.bouncycastle.crypto.params.X25519PublicKeyParameters;
import org.bouncycastle.crypto.util.OpenSSHPrivateKeyUtil;
import org.bouncycastle.crypto.util.OpenSSHPublicKeyUtil;
import org.bouncycastle.crypto.util.PrivateKeyFactory;
import org.bouncycastle.util.Arrays;
import org.bouncycastle.util.io.pem.PemObject;
import org.bouncycastle.util.io.pem.PemReader;
import org.jspecify.annotations.Nullable;

/**
 * An SSH private key, used as age's {@code ssh-ed25519} and {@code ssh-rsa} stanzas
 * prescribe.
 */
final class SshKey {

	private static final String ED25519 = "ssh-ed25519";

	private static final String RSA = "ssh-rsa";

	private static final int KEY_BYTES = 32;

	private final AsymmetricKeyParameter key;

	private SshKey(AsymmetricKeyParameter key) {
		this.key = key;
	}

	static boolean serves(RecipientStanza stanza) {
		return stanza.getType().equals(ED25519) || stanza.getType().equals(RSA);
	}

	static @Nullable SshKey read(String text, String place, Keyring keyring) {
		try (PemReader reader = new PemReader(new StringReader(text))) {
			PemObject pem = reader.readPemObject();
			byte[] blob = pem.getContent();
			if (new String(blob, 0, 48, StandardCharsets.ISO_8859_1).contains("bcrypt")) {
				return keyring.unlock(place, (passphrase) -> unlock(blob, passphrase));
			}
			return new SshKey(pem.getType().equals("PRIVATE KEY") ? PrivateKeyFactory.createKey(blob)
					: OpenSSHPrivateKeyUtil.parsePrivateKeyBlob(blob));
		}
		catch (IOException | RuntimeException ex) {
			keyring.note(place, "cannot be read as an SSH key: ssh-keygen -p rewrites one in OpenSSH's format");
			return null;
		}
	}

	private static @Nullable SshKey unlock(byte[] blob, Secret passphrase) {
		try {
			return new SshKey(OpenSSHPrivateKeyUtil.parsePrivateKeyBlob(blob, passphrase.bytes()));
		}
		catch (RuntimeException ex) {
			return null;
		}
	}

	/** Gives null if the stanza is for another key. */
	byte @Nullable [] fileKey(RecipientStanza stanza) {
		byte[] label = (AgeFile.LABEL + stanza.getType()).getBytes(StandardCharsets.US_ASCII);
		try {
			if (stanza.getType().equals(RSA)) {
				return (this.key instanceof RSAKeyParameters) ? rsa(stanza.getBody(), label) : null;
			}
			return (this.key instanceof Ed25519PrivateKeyParameters ed25519) ? ed25519(ed25519, stanza, label) : null;
		}
		catch (IOException | InvalidCipherTextException | RuntimeException ex) {
			return null;
		}
	}

	private byte[] rsa(byte[] body, byte[] label) throws InvalidCipherTextException {
		OAEPEncoding oaep = new OAEPEncoding(new RSABlindedEngine(), new SHA256Digest(), new SHA256Digest(), label);
		oaep.init(false, this.key);
		return oaep.processBlock(body, 0, body.length);
	}

	private static byte @Nullable [] ed25519(Ed25519PrivateKeyParameters key, RecipientStanza stanza, byte[] label)
			throws IOException {
		SHA512Digest sha512 = new SHA512Digest();
		byte[] expanded = new byte[sha512.getDigestSize()];
		sha512.update(key.getEncoded(), 0, KEY_BYTES);
		sha512.doFinal(expanded, 0);
		X25519PrivateKeyParameters scalar = new X25519PrivateKeyParameters(expanded, 0);
		byte[] tweak = hkdf(new byte[0], OpenSSHPublicKeyUtil.encodePublicKey(key.generatePublicKey()), label);
		byte[] ephemeral = AgeFile.argument(stanza, 1);
		byte[] shared = agree(new X25519PrivateKeyParameters(tweak), agree(scalar, ephemeral));
		return AgeFile.unseal(stanza,
				hkdf(shared, Arrays.concatenate(ephemeral, scalar.generatePublicKey().getEncoded()), label));
	}

	private static byte[] agree(X25519PrivateKeyParameters scalar, byte[] point) {
		byte[] shared = new byte[KEY_BYTES];
		scalar.generateSecret(new X25519PublicKeyParameters(point), shared, 0);
		return shared;
	}

	private static byte[] hkdf(byte[] secret, byte[] salt, byte[] label) {
		HKDFBytesGenerator hkdf = new HKDFBytesGenerator(new SHA256Digest());
		hkdf.init(new HKDFParameters(secret, salt, label));
		byte[] derived = new byte[KEY_BYTES];
		hkdf.generateBytes(derived, 0, KEY_BYTES);
		return derived;
	}

}
