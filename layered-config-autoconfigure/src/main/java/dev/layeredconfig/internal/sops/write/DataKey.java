package dev.layeredconfig.internal.sops.write;

import java.nio.charset.StandardCharsets;
import java.security.SecureRandom;
import java.util.regex.Pattern;

import javax.crypto.spec.SecretKeySpec;

import dev.layeredconfig.internal.format.TreeFlattener;
import dev.layeredconfig.internal.format.TreeNode.Scalar;
import dev.layeredconfig.internal.format.TreeNode.Style;
import dev.layeredconfig.internal.sops.EncryptedValue;

import org.springframework.util.StringUtils;

/** The key that encrypts one file's values, comments and MAC. */
final class DataKey {

	private static final Pattern INTEGER = Pattern.compile("0|-?[1-9]\\d{0,17}");

	/** The decimals that sops prints as they were written, in every format. */
	private static final Pattern DECIMAL = Pattern
		.compile("(?=.{3,15}$)-?(?:0(?!\\.0000)|[1-9]\\d{0,5}+)\\.\\d++(?<!0)");

	private final SecureRandom random = new SecureRandom();

	private final SecretKeySpec key;

	DataKey(byte[] bytes) {
		this.key = new SecretKeySpec(bytes, "AES");
	}

	static DataKey generate() {
		byte[] bytes = new byte[32];
		new SecureRandom().nextBytes(bytes);
		return new DataKey(bytes);
	}

	/**
	 * Returns the type of an unquoted value. What sops would respell is a string, so that
	 * {@code 007} does not come back as {@code 7}.
	 */
	static String typeOf(String text) {
		if (text.equals("true") || text.equals("false")) {
			return "bool";
		}
		return INTEGER.matcher(text).matches() ? "int" : DECIMAL.matcher(text).matches() ? "float" : "str";
	}

	byte[] bytes() {
		return this.key.getEncoded();
	}

	String encrypt(byte[] plaintext, String type, String additionalData) {
		return EncryptedValue.seal(plaintext, type, this.key, additionalData, this.random).text();
	}

	String encrypt(String text, String type, String additionalData) {
		String spelled = type.equals("bool") ? StringUtils.capitalize(text) : text;
		return encrypt(spelled.getBytes(StandardCharsets.UTF_8), type, additionalData);
	}

	/** Encrypts a scalar of a plain file. */
	String encrypt(Scalar scalar, String additionalData) {
		return (scalar.style() == Style.BINARY) ? encrypt(TreeFlattener.binary(scalar), "str", additionalData)
				: encrypt(scalar.text(), (scalar.style() == Style.BARE) ? typeOf(scalar.text()) : "str",
						additionalData);
	}

}
