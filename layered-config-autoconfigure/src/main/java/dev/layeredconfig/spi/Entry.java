package dev.layeredconfig.spi;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Objects;

import org.jspecify.annotations.Nullable;

/**
 * One key and its value, as a layer holds it. Immutable. <pre>{@code
 * Entry.of("db.password", text).at("settings table, row 7").asSecret()
 * }</pre>
 */
public final class Entry {

	private static final int LITERAL = 1;

	private static final int SECRET = 2;

	private static final int VARIABLE = 4;

	private final String key;

	private final @Nullable String text;

	private final byte @Nullable [] bytes;

	private final @Nullable String origin;

	private final @Nullable String version;

	private final int flags;

	private Entry(String key, @Nullable String text, byte @Nullable [] bytes, @Nullable String origin,
			@Nullable String version, int flags) {
		this.key = key;
		this.text = text;
		this.bytes = bytes;
		this.origin = origin;
		this.version = version;
		this.flags = flags;
	}

	/**
	 * Makes an entry whose placeholders and references will be resolved.
	 * @param key a property name, such as {@code shop.hosts[0]}
	 * @param text the value
	 * @return the entry
	 */
	public static Entry of(String key, String text) {
		return new Entry(key, text, null, null, null, 0);
	}

	/**
	 * Makes a literal entry of bytes, whose text is those bytes if they are UTF-8.
	 * @param key a property name
	 * @param bytes the value
	 * @return the entry
	 */
	public static Entry of(String key, byte[] bytes) {
		try {
			return of(key, bytes, StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString());
		}
		catch (CharacterCodingException ex) {
			return of(key, bytes, null);
		}
	}

	/**
	 * Makes a literal entry that reads differently as bytes and as text, as a file with a
	 * final newline does.
	 * @param key a property name
	 * @param bytes what a {@code byte[]} gets
	 * @param text what any other type gets; null if the bytes are not text
	 * @return the entry
	 */
	public static Entry of(String key, byte[] bytes, @Nullable String text) {
		return new Entry(key, text, bytes.clone(), null, null, LITERAL);
	}

	/**
	 * Gives this entry under another key.
	 * @param key the key
	 * @return a copy
	 */
	public Entry withKey(String key) {
		return new Entry(key, this.text, this.bytes, this.origin, this.version, this.flags);
	}

	/**
	 * Says where the value stands. Without this, its origin is the layer's location.
	 * @param origin such as {@code shop.yml:4}
	 * @return a copy
	 */
	public Entry at(String origin) {
		return new Entry(this.key, this.text, this.bytes, origin, this.version, this.flags);
	}

	/**
	 * Gives the store's id for this version of the value, which stands in for a secret in
	 * the configuration's fingerprint.
	 * @param version an id that changes with the value, and tells nothing of it
	 * @return a copy
	 */
	public Entry withVersion(@Nullable String version) {
		return new Entry(this.key, this.text, this.bytes, this.origin, version, this.flags);
	}

	/**
	 * Marks the text as final: nothing in it is a placeholder or reference.
	 * @return a copy
	 */
	public Entry asLiteral() {
		return with(LITERAL);
	}

	/**
	 * Marks the value as literal and never to be printed.
	 * @return a copy
	 */
	public Entry asSecret() {
		return with(LITERAL | SECRET);
	}

	/**
	 * Marks the key as a variable name, such as {@code SHOP_POOL_SIZE}, to be mapped to a
	 * property name.
	 * @return a copy
	 */
	public Entry asVariable() {
		return with(VARIABLE);
	}

	private Entry with(int flag) {
		return new Entry(this.key, this.text, this.bytes, this.origin, this.version, this.flags | flag);
	}

	public String key() {
		return this.key;
	}

	/**
	 * Gives the value as text.
	 * @return null if it is binary
	 */
	public @Nullable String text() {
		return this.text;
	}

	/**
	 * Gives the value as bytes, which for text are UTF-8.
	 * @return a copy
	 */
	public byte[] bytes() {
		return (this.bytes != null) ? this.bytes.clone()
				: Objects.requireNonNull(this.text).getBytes(StandardCharsets.UTF_8);
	}

	public @Nullable String origin() {
		return this.origin;
	}

	public @Nullable String version() {
		return this.version;
	}

	public boolean isLiteral() {
		return (this.flags & LITERAL) != 0;
	}

	public boolean isSecret() {
		return (this.flags & SECRET) != 0;
	}

	public boolean isVariable() {
		return (this.flags & VARIABLE) != 0;
	}

	@Override
	public boolean equals(@Nullable Object other) {
		return other instanceof Entry entry && this.flags == entry.flags && this.key.equals(entry.key)
				&& Objects.equals(this.text, entry.text) && Arrays.equals(this.bytes, entry.bytes)
				&& Objects.equals(this.origin, entry.origin) && Objects.equals(this.version, entry.version);
	}

	@Override
	public int hashCode() {
		return this.key.hashCode();
	}

	@Override
	public String toString() {
		return "Entry[" + this.key + "]";
	}

}
