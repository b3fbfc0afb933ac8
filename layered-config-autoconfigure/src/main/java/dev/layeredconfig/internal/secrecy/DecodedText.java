package dev.layeredconfig.internal.secrecy;

import java.nio.charset.StandardCharsets;
import java.util.HexFormat;

/**
 * Text with its escapes undone, which remembers where each character came from. Whatever
 * is not a valid escape stays as it is.
 */
final class DecodedText {

	private static final String JSON_ESCAPES = "\"\\/bfnrt";

	private static final String JSON_CHARACTERS = "\"\\/\b\f\n\r\t";

	private final String original;

	private final StringBuilder decoded;

	private final int[] origins;

	private int position;

	private DecodedText(String original) {
		this.original = original;
		this.decoded = new StringBuilder(original.length());
		this.origins = new int[original.length()];
	}

	/** Undoes the percent-encoding of UTF-8. */
	static DecodedText ofUrl(String text) {
		DecodedText result = new DecodedText(text);
		while (result.position < text.length()) {
			result.readUrlCharacter();
		}
		return result;
	}

	/** Undoes the escapes of a JSON string. */
	static DecodedText ofJson(String text) {
		DecodedText result = new DecodedText(text);
		while (result.position < text.length()) {
			result.readJsonCharacter();
		}
		return result;
	}

	String text() {
		return this.decoded.toString();
	}

	/** Maps an index of the decoded text, or its length, to the original. */
	int originalIndex(int index) {
		return (index < this.decoded.length()) ? this.origins[index] : this.original.length();
	}

	private void readUrlCharacter() {
		int first = hexAfter("%", this.position, 2);
		if (first < 0) {
			keep();
			return;
		}
		byte[] bytes = new byte[(first >= 0xF0) ? 4 : (first >= 0xE0) ? 3 : (first >= 0xC0) ? 2 : 1];
		for (int i = 0; i < bytes.length; i++) {
			int next = hexAfter("%", this.position + 3 * i, 2);
			if (i > 0 && (next & 0xC0) != 0x80) {
				keep();
				return;
			}
			bytes[i] = (byte) next;
		}
		new String(bytes, StandardCharsets.UTF_8).chars().forEach((character) -> emit((char) character, 0));
		this.position += 3 * bytes.length;
	}

	private void readJsonCharacter() {
		boolean escape = this.original.charAt(this.position) == '\\' && this.position + 1 < this.original.length();
		int simple = escape ? JSON_ESCAPES.indexOf(this.original.charAt(this.position + 1)) : -1;
		int code = escape ? hexAfter("\\u", this.position, 4) : -1;
		if (simple >= 0) {
			emit(JSON_CHARACTERS.charAt(simple), 2);
		}
		else if (code >= 0) {
			emit((char) code, 6);
		}
		else {
			keep();
		}
	}

	/** Returns the number that follows a prefix at an index, or -1 if there is none. */
	private int hexAfter(String prefix, int index, int digits) {
		int start = index + prefix.length();
		if (!this.original.startsWith(prefix, index) || start + digits > this.original.length()) {
			return -1;
		}
		for (int i = start; i < start + digits; i++) {
			if (!HexFormat.isHexDigit(this.original.charAt(i))) {
				return -1;
			}
		}
		return HexFormat.fromHexDigits(this.original, start, start + digits);
	}

	private void keep() {
		emit(this.original.charAt(this.position), 1);
	}

	private void emit(char character, int consumed) {
		this.origins[this.decoded.length()] = this.position;
		this.decoded.append(character);
		this.position += consumed;
	}

}
