package dev.layeredconfig;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;

import com.fasterxml.jackson.annotation.JsonValue;
import org.jspecify.annotations.Nullable;

/**
 * A value that must not be printed: {@code toString()} and JSON give {@code ******}.
 * <pre>{@code
 * record Database(URI url, Secret password) {}
 *
 * dataSource.setPassword(database.password().reveal());
 * }</pre>
 */
public final class Secret {

	// Transient, so that serializers which read fields skip it.
	private final transient byte[] bytes;

	private Secret(byte[] bytes) {
		this.bytes = bytes;
	}

	/**
	 * Wraps text.
	 * @param text the secret text
	 * @return the secret
	 */
	public static Secret of(String text) {
		return new Secret(text.getBytes(StandardCharsets.UTF_8));
	}

	/**
	 * Wraps a copy of some bytes.
	 * @param bytes the secret bytes
	 * @return the secret
	 */
	public static Secret of(byte[] bytes) {
		return new Secret(bytes.clone());
	}

	/**
	 * Gives the secret as text.
	 * @return the text
	 * @throws IllegalStateException if the bytes are not UTF-8
	 */
	public String reveal() {
		try {
			return StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(this.bytes)).toString();
		}
		catch (CharacterCodingException ex) {
			throw new IllegalStateException("This secret is not UTF-8 text; read it with bytes()");
		}
	}

	/**
	 * Gives the secret's bytes, which for text are UTF-8.
	 * @return a copy
	 */
	public byte[] bytes() {
		return this.bytes.clone();
	}

	@Override
	public boolean equals(@Nullable Object other) {
		return other instanceof Secret secret && MessageDigest.isEqual(this.bytes, secret.bytes);
	}

	/**
	 * Gives one number for all secrets, since hash codes get printed and would let a
	 * guess be checked.
	 */
	@Override
	public int hashCode() {
		return 1;
	}

	@JsonValue
	@Override
	public String toString() {
		return "******";
	}

}
