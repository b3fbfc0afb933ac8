package dev.layeredconfig.internal.sops.write;

import java.nio.charset.StandardCharsets;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.internal.format.Text;
import dev.layeredconfig.spi.SourceException;

import org.springframework.util.StringUtils;

/** The byte order mark and line ends of a file, which an edit keeps. */
record Layout(boolean byteOrderMark, boolean crlf) {

	static final Layout PLAIN = new Layout(false, false);

	private static final String MARK = "\uFEFF";

	static Layout of(byte[] bytes) {
		String text = Text.utf8(bytes);
		if (text == null || text.indexOf('\0') >= 0) {
			throw new SourceException(Kind.MALFORMED, "is not UTF-8; save it as UTF-8");
		}
		int returns = StringUtils.countOccurrencesOf(text, "\r\n");
		return new Layout(text.startsWith(MARK), returns > 0 && returns == StringUtils.countOccurrencesOf(text, "\n"));
	}

	String decode(byte[] bytes) {
		String text = new String(bytes, StandardCharsets.UTF_8).substring(this.byteOrderMark ? 1 : 0);
		return this.crlf ? text.replace("\r\n", "\n") : text;
	}

	byte[] encode(String text) {
		return ((this.byteOrderMark ? MARK : "") + (this.crlf ? text.replace("\n", "\r\n") : text))
			.getBytes(StandardCharsets.UTF_8);
	}

}
