package dev.layeredconfig.internal.sops;

import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;

import javax.crypto.Cipher;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.SecretKeySpec;

import org.jspecify.annotations.Nullable;

/**
 * One encrypted value: {@code ENC[AES256_GCM,data:...,iv:...,tag:...,type:...]}.
 */
final class Envelope {

	static final String START = "ENC[AES256_GCM,";

	private static final String DATA = START + "data:";

	private static final int TAG_BYTES = 16;

	private static final int VERSION_BYTES = 6;

	private final byte[] sealed;

	private final byte[] iv;

	private final String type;

	private Envelope(byte[] sealed, byte[] iv, String type) {
		this.sealed = sealed;
		this.iv = iv;
		this.type = type;
	}

	/**
	 * Gives null if the text is not an envelope. As in sops, text after it is ignored.
	 */
	static @Nullable Envelope parse(String text) {
		int iv = text.indexOf(",iv:");
		int tag = text.indexOf(",tag:", iv);
		int type = text.indexOf(",type:", tag);
		int end = text.indexOf(']', type);
		if (!text.startsWith(DATA) || iv < 0 || tag < 0 || type < 0 || end < 0) {
			return null;
		}
		try {
			Base64.Decoder base64 = Base64.getDecoder();
			byte[] data = base64.decode(text.substring(DATA.length(), iv));
			byte[] ivBytes = base64.decode(text.substring(iv + ",iv:".length(), tag));
			byte[] tagBytes = base64.decode(text.substring(tag + ",tag:".length(), type));
			if (ivBytes.length == 0 || tagBytes.length != TAG_BYTES) {
				return null;
			}
			byte[] sealed = Arrays.copyOf(data, data.length + TAG_BYTES);
			System.arraycopy(tagBytes, 0, sealed, data.length, TAG_BYTES);
			return new Envelope(sealed, ivBytes, text.substring(type + ",type:".length(), end));
		}
		catch (IllegalArgumentException ex) {
			return null;
		}
	}

	String type() {
		return this.type;
	}

	/** Gives the start of the tag, which is a keyed hash of the ciphertext. */
	String version() {
		int tag = this.sealed.length - TAG_BYTES;
		return HexFormat.of().formatHex(this.sealed, tag, tag + VERSION_BYTES);
	}

	/** Gives the plaintext, or null if the key, the path or the envelope is wrong. */
	byte @Nullable [] open(Cipher gcm, SecretKeySpec key, String additionalData) {
		try {
			gcm.init(Cipher.DECRYPT_MODE, key, new GCMParameterSpec(TAG_BYTES * Byte.SIZE, this.iv));
			gcm.updateAAD(additionalData.getBytes(StandardCharsets.UTF_8));
			return gcm.doFinal(this.sealed);
		}
		catch (GeneralSecurityException ex) {
			return null;
		}
	}

}
