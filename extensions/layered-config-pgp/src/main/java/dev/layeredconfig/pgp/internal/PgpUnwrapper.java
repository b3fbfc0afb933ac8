package dev.layeredconfig.pgp.internal;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.Secret;
import dev.layeredconfig.spi.LoadContext;
import dev.layeredconfig.spi.SopsKeyUnwrapper;
import dev.layeredconfig.spi.SopsKeyUnwrapper.WrappedKey;
import dev.layeredconfig.spi.SourceException;
import org.bouncycastle.openpgp.PGPCompressedData;
import org.bouncycastle.openpgp.PGPEncryptedData;
import org.bouncycastle.openpgp.PGPEncryptedDataList;
import org.bouncycastle.openpgp.PGPException;
import org.bouncycastle.openpgp.PGPLiteralData;
import org.bouncycastle.openpgp.PGPPrivateKey;
import org.bouncycastle.openpgp.PGPPublicKeyEncryptedData;
import org.bouncycastle.openpgp.PGPSecretKey;
import org.bouncycastle.openpgp.PGPSecretKeyRing;
import org.bouncycastle.openpgp.PGPUtil;
import org.bouncycastle.openpgp.bc.BcPGPObjectFactory;
import org.bouncycastle.openpgp.operator.bc.BcPBESecretKeyDecryptorBuilder;
import org.bouncycastle.openpgp.operator.bc.BcPGPDigestCalculatorProvider;
import org.bouncycastle.openpgp.operator.bc.BcPublicKeyDataDecryptorFactory;
import org.jspecify.annotations.Nullable;

/**
 * Unwraps a data key with exported OpenPGP secret keys, armored or binary.
 */
public final class PgpUnwrapper implements SopsKeyUnwrapper {

	private static final String ARMOR = "-----BEGIN PGP ";

	/** More than a data key or a share, so a compressed message cannot balloon. */
	private static final int LONGEST_PLAINTEXT = 64;

	@Override
	public String kind() {
		return "pgp";
	}

	@Override
	public boolean remote() {
		return false;
	}

	@Override
	public byte[] unwrap(WrappedKey key, LoadContext context) {
		Keyring keyring = new Keyring(key);
		try {
			for (PGPEncryptedData data : message(key.fields().getOrDefault("enc", ""))) {
				if (data instanceof PGPPublicKeyEncryptedData encrypted) {
					PGPPrivateKey privateKey = keyring
						.first((place, file) -> privateKey(encrypted, place, file, keyring));
					if (privateKey != null) {
						return decrypt(encrypted, privateKey);
					}
				}
			}
		}
		catch (IOException | PGPException | RuntimeException ex) {
			throw new SourceException(Kind.MALFORMED, "its PGP message is damaged; restore the file as sops wrote it");
		}
		throw keyring.failure("no PGP secret key that was found fits; export it with gpg --export-secret-keys "
				+ "and list the file in layered-config.sops.pgp-key-files, or set SOPS_GPG_EXEC=gpg");
	}

	private static PGPEncryptedDataList message(String armored) throws IOException, PGPException {
		for (Object packet : packets(armored.getBytes(StandardCharsets.UTF_8))) {
			if (packet instanceof PGPEncryptedDataList list) {
				return list;
			}
		}
		throw new PGPException("not encrypted");
	}

	private static @Nullable PGPPrivateKey privateKey(PGPPublicKeyEncryptedData encrypted, String place, Secret file,
			Keyring keyring) {
		for (PGPSecretKeyRing ring : rings(place, file, keyring)) {
			PGPSecretKey key = ring.getSecretKey(encrypted.getKeyIdentifier());
			if (key != null && key.isPrivateKeyEmpty()) {
				keyring.note(place, "is only a stub for a smart card: set SOPS_GPG_EXEC=gpg");
			}
			else if (key != null) {
				PGPPrivateKey open = extract(key, Secret.of(""));
				return (open != null) ? open : keyring.unlock(place, (passphrase) -> extract(key, passphrase));
			}
		}
		return null;
	}

	private static List<PGPSecretKeyRing> rings(String place, Secret file, Keyring keyring) {
		List<PGPSecretKeyRing> rings = new ArrayList<>();
		String content = new String(file.bytes(), StandardCharsets.ISO_8859_1);
		try {
			// Exports joined with cat are several armored blocks.
			for (String block : content.split("(?=" + ARMOR + ")")) {
				if (block.startsWith(ARMOR) || !content.contains(ARMOR)) {
					// A comment in a legacy code page would make the whole key
					// unreadable.
					String bare = block.startsWith(ARMOR) ? block.replaceAll("\n\\w++: [^\n]*+", "") : block;
					for (Object packet : packets(bare.getBytes(StandardCharsets.ISO_8859_1))) {
						if (packet instanceof PGPSecretKeyRing ring) {
							rings.add(ring);
						}
					}
				}
			}
			if (rings.isEmpty() && !content.isBlank()) {
				keyring.note(place, "is not a secret key: export one with gpg --export-secret-keys");
			}
		}
		catch (IOException | RuntimeException ex) {
			keyring.note(place, "cannot be read as an OpenPGP key: export it again");
		}
		return rings;
	}

	private static @Nullable PGPPrivateKey extract(PGPSecretKey key, Secret passphrase) {
		try {
			return key.extractPrivateKey(new BcPBESecretKeyDecryptorBuilder(new BcPGPDigestCalculatorProvider())
				.build(passphrase.reveal().toCharArray()));
		}
		catch (PGPException | IllegalStateException ex) {
			return null;
		}
	}

	private static byte[] decrypt(PGPPublicKeyEncryptedData encrypted, PGPPrivateKey key)
			throws IOException, PGPException {
		Object packet = new BcPGPObjectFactory(encrypted.getDataStream(new BcPublicKeyDataDecryptorFactory(key)))
			.nextObject();
		if (packet instanceof PGPCompressedData compressed) {
			packet = new BcPGPObjectFactory(compressed.getDataStream()).nextObject();
		}
		if (!(packet instanceof PGPLiteralData literal)) {
			throw new PGPException("no data");
		}
		byte[] plaintext = literal.getInputStream().readNBytes(LONGEST_PLAINTEXT);
		if (encrypted.isIntegrityProtected() && !encrypted.verify()) {
			throw new PGPException("changed");
		}
		return plaintext;
	}

	private static Iterable<?> packets(byte[] bytes) throws IOException {
		return new BcPGPObjectFactory(PGPUtil.getDecoderStream(new ByteArrayInputStream(bytes)));
	}

}
