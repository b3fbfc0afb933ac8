package dev.layeredconfig.internal.sops;

import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;

import javax.crypto.Cipher;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.SecretKeySpec;

import dev.layeredconfig.internal.format.FakeLoadContext;

/**
 * Writes a YAML file's encrypted parts, in file order, under a fixture's data key.
 */
final class Sealing {

	private static final String TIME = "2024-03-01T10:00:00Z";

	private final String fixture = Fixtures.text("basic.yaml");

	private final MessageDigest mac = CryptoAlgorithms.sha512();

	private final SecretKeySpec key;

	Sealing() {
		FakeLoadContext context = Fixtures.withKeys();
		SopsFile file = SopsFile.parse("", SopsFormat.YAML, context.read(Fixtures.BASIC), context.limits);
		this.key = new SecretKeySpec(new DataKeySearch(file.metadata(), List.of(new AgeX25519KeyUnwrapper()),
				context.settings("sops", SopsSettings.class), context)
			.find(), "AES");
	}

	String value(String path, String type, String text) {
		hash(text);
		return envelope(path, type, text);
	}

	String comment(String path) {
		return envelope(path, "comment", " note");
	}

	/** Adds a clear value to the MAC, in the spelling that sops hashes. */
	Sealing hash(String text) {
		this.mac.update(text.getBytes(StandardCharsets.UTF_8));
		return this;
	}

	String metadata(String rule) {
		String digest = HexFormat.of().withUpperCase().formatHex(this.mac.digest());
		return this.fixture.substring(this.fixture.indexOf("\nsops:"), this.fixture.indexOf("    lastmodified"))
				+ "    lastmodified: '" + TIME + "'\n    mac: " + envelope(TIME, "str", digest) + "\n    " + rule
				+ "\n";
	}

	private String envelope(String path, String type, String text) {
		try {
			byte[] iv = new byte[32];
			new SecureRandom().nextBytes(iv);
			Cipher gcm = CryptoAlgorithms.gcm();
			gcm.init(Cipher.ENCRYPT_MODE, this.key, new GCMParameterSpec(128, iv));
			gcm.updateAAD(path.getBytes(StandardCharsets.UTF_8));
			byte[] sealed = gcm.doFinal(text.getBytes(StandardCharsets.UTF_8));
			int tag = sealed.length - 16;
			Base64.Encoder base64 = Base64.getEncoder();
			return "ENC[AES256_GCM,data:%s,iv:%s,tag:%s,type:%s]".formatted(
					base64.encodeToString(Arrays.copyOf(sealed, tag)), base64.encodeToString(iv),
					base64.encodeToString(Arrays.copyOfRange(sealed, tag, sealed.length)), type);
		}
		catch (GeneralSecurityException ex) {
			throw new IllegalStateException(ex);
		}
	}

}
