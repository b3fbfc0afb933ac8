package dev.layeredconfig.internal.format;

import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.reader.StreamReader;

/**
 * Feeds SnakeYAML's scanner from a string whose lines end in line feeds. SnakeYAML's own
 * reader copies its window for each kilobyte of a value, which takes minutes for a value
 * near the size limit.
 */
final class YamlCharacters extends StreamReader {

	private static final int[] NO_SNIPPET = {};

	private final String text;

	private int index;

	private int line;

	private int lineStart;

	YamlCharacters(String text) {
		super("");
		this.text = text;
		for (int i = 0; i < text.length(); i++) {
			char character = text.charAt(i);
			if ((character < ' ' || character > '~') && !Character.isSurrogate(character) && !isPrintable(character)) {
				throw Syntax.error(Text.lineAt(text, i),
						"has a control character; remove it, or write it as an escape in double quotes");
			}
		}
	}

	@Override
	public Mark getMark() {
		return new Mark("", this.index, this.line, getColumn(), NO_SNIPPET, 0);
	}

	@Override
	public void forward() {
		forward(1);
	}

	@Override
	public void forward(int length) {
		int end = Math.min(this.index + length, this.text.length());
		while (this.index < end) {
			if (this.text.charAt(this.index++) == '\n') {
				this.line++;
				this.lineStart = this.index;
			}
		}
	}

	@Override
	public int peek() {
		return peek(0);
	}

	@Override
	public int peek(int ahead) {
		int at = this.index + ahead;
		return (at < this.text.length()) ? this.text.charAt(at) : 0;
	}

	@Override
	public String prefix(int length) {
		return this.text.substring(this.index, Math.min(this.index + length, this.text.length()));
	}

	// The scanner only calls this within a line.
	@Override
	public String prefixForward(int length) {
		String prefix = prefix(length);
		this.index += prefix.length();
		return prefix;
	}

	@Override
	public int getColumn() {
		return this.index - this.lineStart;
	}

	@Override
	public int getIndex() {
		return this.index;
	}

	@Override
	public int getLine() {
		return this.line;
	}

}
