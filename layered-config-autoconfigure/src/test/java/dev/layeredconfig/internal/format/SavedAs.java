package dev.layeredconfig.internal.format;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;

/**
 * Ways in which editors and shells save the same text.
 */
public enum SavedAs {

	UTF8_WITH_BOM, POWERSHELL, UTF16_BIG_ENDIAN, UTF16_WITHOUT_BOM, UTF32, CRLF, NO_FINAL_NEWLINE, TRAILING_SPACES,
	TRAILING_TABS, OUTER_BLANK_LINES;

	public byte[] bytes(String text) {
		return switch (this) {
			case UTF8_WITH_BOM -> utf8("\uFEFF" + text);
			case POWERSHELL -> ("\uFEFF" + text.replace("\n", "\r\n")).getBytes(StandardCharsets.UTF_16LE);
			case UTF16_BIG_ENDIAN -> text.getBytes(StandardCharsets.UTF_16);
			case UTF16_WITHOUT_BOM -> text.getBytes(StandardCharsets.UTF_16LE);
			case UTF32 -> ("\uFEFF" + text).getBytes(Charset.forName("UTF-32LE"));
			case CRLF -> utf8(text.replace("\n", "\r\n"));
			case NO_FINAL_NEWLINE -> utf8(text.stripTrailing());
			case TRAILING_SPACES -> utf8(text.replace("\n", "  \n"));
			case TRAILING_TABS -> utf8(text.replace("\n", "\t\n"));
			case OUTER_BLANK_LINES -> utf8("\n \n" + text + "\n  \n\t\n");
		};
	}

	private static byte[] utf8(String text) {
		return text.getBytes(StandardCharsets.UTF_8);
	}

}
