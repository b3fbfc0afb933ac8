package dev.layeredconfig.internal.format;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.spi.SourceException;
import org.jspecify.annotations.Nullable;

/**
 * Decodes a file's bytes, whichever Unicode encoding and line ends it was saved with.
 */
public final class Text {

	private static final String BOM = "\uFEFF";

	private Text() {
	}

	/** Decodes UTF-8, UTF-16 or UTF-32, and drops the byte order mark. */
	public static String decode(byte[] bytes) {
		Charset charset = marked(bytes);
		return decode(bytes, (charset != null) ? charset : unmarked(bytes));
	}

	/** Decodes a file for parsing, and converts every line end to a line feed. */
	public static String document(byte[] bytes) {
		String text = decode(bytes);
		if (text.indexOf('\r') >= 0) {
			text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', '\n');
		}
		int zero = text.indexOf('\0');
		if (zero >= 0) {
			throw SyntaxErrors.error(lineAt(text, zero),
					"holds a zero byte, so it is not text; save the file as UTF-8");
		}
		// Files joined with cat have byte order marks in the middle.
		text = text.replace("\n" + BOM, "\n");
		refuseConflictMarkers(text);
		return text;
	}

	/**
	 * Decodes a file that holds one value, and drops one final line end.
	 * @return null if the bytes are not text
	 */
	public static @Nullable String value(byte[] bytes) {
		Charset charset = marked(bytes);
		try {
			String text = decode(bytes, (charset != null) ? charset : StandardCharsets.UTF_8);
			return text.substring(0, text.length() - (text.endsWith("\r\n") ? 2 : text.endsWith("\n") ? 1 : 0));
		}
		catch (SourceException ex) {
			return null;
		}
	}

	/** Returns exactly what some bytes say in UTF-8, or null if they are not UTF-8. */
	public static @Nullable String utf8(byte[] bytes) {
		String text = new String(bytes, StandardCharsets.UTF_8);
		return Arrays.equals(bytes, text.getBytes(StandardCharsets.UTF_8)) ? text : null;
	}

	/** Returns the number of the line that holds an offset. */
	public static int lineAt(CharSequence text, int offset) {
		return 1 + (int) text.chars().limit(offset).filter((character) -> character == '\n').count();
	}

	private static String decode(byte[] bytes, Charset charset) {
		String text = new String(bytes, charset);
		if (text.indexOf('\uFFFD') >= 0) {
			CharBuffer good = CharBuffer.allocate(bytes.length);
			if (charset.newDecoder().decode(ByteBuffer.wrap(bytes), good, true).isError()) {
				throw SyntaxErrors.error(lineAt(good.flip(), good.limit()), "is not valid " + charset
						+ "; the file may be in a legacy code page such as Windows-1252, so save it as UTF-8");
			}
		}
		int start = 0;
		while (text.startsWith(BOM, start)) {
			start++;
		}
		return text.substring(start);
	}

	private static @Nullable Charset marked(byte[] bytes) {
		if (startsWith(bytes, 0xFF, 0xFE, 0, 0)) {
			return Charset.forName("UTF-32LE");
		}
		if (startsWith(bytes, 0, 0, 0xFE, 0xFF)) {
			return Charset.forName("UTF-32BE");
		}
		if (startsWith(bytes, 0xFF, 0xFE)) {
			return StandardCharsets.UTF_16LE;
		}
		return startsWith(bytes, 0xFE, 0xFF) ? StandardCharsets.UTF_16BE : null;
	}

	// UTF-8 text has no zero bytes, while UTF-16 has one in each ASCII character.
	private static Charset unmarked(byte[] bytes) {
		if (bytes.length >= 4 && bytes.length % 2 == 0 && (bytes[0] == 0) != (bytes[1] == 0)
				&& (bytes[0] == 0) == (bytes[2] == 0) && (bytes[1] == 0) == (bytes[3] == 0)) {
			return (bytes[0] == 0) ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
		}
		return StandardCharsets.UTF_8;
	}

	private static boolean startsWith(byte[] bytes, int... mark) {
		for (int i = 0; i < mark.length; i++) {
			if (i >= bytes.length || bytes[i] != (byte) mark[i]) {
				return false;
			}
		}
		return true;
	}

	private static void refuseConflictMarkers(String text) {
		int start = text.startsWith("<<<<<<<") ? 0 : text.indexOf("\n<<<<<<<");
		if (start >= 0 && text.indexOf("\n>>>>>>>", start) >= 0) {
			throw new SourceException(Kind.MERGE_CONFLICT,
					"line " + lineAt(text, start + 1) + ": has merge-conflict markers; finish the merge");
		}
	}

}
