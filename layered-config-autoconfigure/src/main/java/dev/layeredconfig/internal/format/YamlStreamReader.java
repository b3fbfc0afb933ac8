package dev.layeredconfig.internal.format;

import java.util.BitSet;

import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.reader.StreamReader;

/**
 * Replaces SnakeYAML's reader, which copies its buffer for each kilobyte of a value and
 * so takes minutes near the size limit. Lines of the text must end in line feeds.
 */
final class YamlStreamReader extends StreamReader {

	private static final int[] NO_SNIPPET = {};

	private final String text;

	/** Tabs between tokens. YAML allows them, but SnakeYAML needs to see spaces. */
	private final BitSet separatingTabs = new BitSet();

	private int index;

	private int line;

	private int lineStart;

	/** Starts at the beginning of a line, given by its offset and its number. */
	YamlStreamReader(String text, int start, int lineNumber) {
		super("");
		this.text = text;
		this.index = start;
		this.lineStart = start;
		this.line = lineNumber - 1;
		for (int i = start; i < text.length(); i++) {
			char character = text.charAt(i);
			if ((character < ' ' || character > '~') && !Character.isSurrogate(character) && !isPrintable(character)) {
				throw SyntaxErrors.error(Text.lineAt(text, i),
						"has a control character; remove it, or write it as an escape in double quotes");
			}
		}
		for (int tab = text.indexOf('\t', start); tab >= 0;) {
			tab = text.indexOf('\t', markIfSeparating(tab));
		}
	}

	/** Marks white space around a tab unless indenting or escaped; returns its end. */
	private int markIfSeparating(int tab) {
		int before = tab - 1;
		while (before >= 0 && this.text.charAt(before) == ' ') {
			before--;
		}
		int end = tab;
		while (this.text.startsWith("\t", end) || this.text.startsWith(" ", end)) {
			end++;
		}
		boolean indents = (before < 0 || this.text.charAt(before) == '\n') && end < this.text.length()
				&& this.text.charAt(end) != '\n';
		if (!indents && !this.text.startsWith("\\\t", tab - 1)) {
			this.separatingTabs.set(tab, end);
		}
		return end;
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
		int character = (at < this.text.length()) ? this.text.charAt(at) : 0;
		// Values keep their tabs, because the scanner copies them with prefix().
		return (character == '\t' && this.separatingTabs.get(at)) ? ' ' : character;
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
