package dev.layeredconfig.internal.sops;

import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.security.SecureRandom;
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
public record EncryptedValue(byte[] dataAndTag, byte[] iv, String type) {

	public static final String START = "ENC[AES256_GCM,";

	private static final String DATA = START + "data:";

	private static final int TAG_BYTES = 16;

	private static final int IV_BYTES = 32;

	private static final int VERSION_BYTES = 6;

	/** Returns null if the text is malformed. Like sops, ignores trailing text. */
	public static @Nullable EncryptedValue parse(String text) {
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
			byte[] dataAndTag = Arrays.copyOf(data, data.length + TAG_BYTES);
			System.arraycopy(tagBytes, 0, dataAndTag, data.length, TAG_BYTES);
			return new EncryptedValue(dataAndTag, ivBytes, text.substring(type + ",type:".length(), end));
		}
		catch (IllegalArgumentException ex) {
			return null;
		}
	}

	/** Encrypts with a fresh IV. */
	public static EncryptedValue seal(byte[] plaintext, String type, SecretKeySpec key, String additionalData,
			SecureRandom random) {
		byte[] iv = new byte[IV_BYTES];
		random.nextBytes(iv);
		try {
			Cipher gcm = CryptoAlgorithms.gcm();
			gcm.init(Cipher.ENCRYPT_MODE, key, new GCMParameterSpec(TAG_BYTES * Byte.SIZE, iv));
			gcm.updateAAD(additionalData.getBytes(StandardCharsets.UTF_8));
			return new EncryptedValue(gcm.doFinal(plaintext), iv, type);
		}
		catch (GeneralSecurityException ex) {
			throw CryptoAlgorithms.missing("AES-256-GCM with a 32-byte IV");
		}
	}

	/** Returns the value as it stands in a file. */
	public String text() {
		Base64.Encoder base64 = Base64.getEncoder();
		int tag = this.dataAndTag.length - TAG_BYTES;
		return DATA + base64.encodeToString(Arrays.copyOf(this.dataAndTag, tag)) + ",iv:"
				+ base64.encodeToString(this.iv) + ",tag:"
				+ base64.encodeToString(Arrays.copyOfRange(this.dataAndTag, tag, this.dataAndTag.length)) + ",type:"
				+ this.type + "]";
	}

	/** Identifies the value by the start of its tag, a keyed hash of the ciphertext. */
	String version() {
		int tag = this.dataAndTag.length - TAG_BYTES;
		return HexFormat.of().formatHex(this.dataAndTag, tag, tag + VERSION_BYTES);
	}

	/** Decrypts; returns null if the key, additional data or ciphertext is wrong. */
	byte @Nullable [] open(Cipher gcm, SecretKeySpec key, String additionalData) {
		try {
			gcm.init(Cipher.DECRYPT_MODE, key, new GCMParameterSpec(TAG_BYTES * Byte.SIZE, this.iv));
			gcm.updateAAD(additionalData.getBytes(StandardCharsets.UTF_8));
			return gcm.doFinal(this.dataAndTag);
		}
		catch (GeneralSecurityException ex) {
			return null;
		}
	}

}
