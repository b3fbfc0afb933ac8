package dev.layeredconfig.internal.format;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;

import dev.layeredconfig.spi.Limits;
import org.jspecify.annotations.Nullable;

/**
 * Goes through TOML text before the TOML library does, and leaves syntax errors to it. It
 * checks the limits before the library builds its whole tree, finds the line of each key,
 * which the library does not report, and turns numbers and times into strings, since the
 * library drops digits of some and refuses others.
 */
final class TomlScanner {

	/** Stands between the keys of a path. No text holds it. */
	static final char SEPARATOR = '\0';

	private static final int DATE_LENGTH = "1979-05-27".length();

	private final Map<String, Integer> lines = new HashMap<>();

	private final Map<String, Integer> lastIndexes = new HashMap<>();

	private final StringBuilder quoted = new StringBuilder();

	private final String text;

	private final Limits limits;

	private final Function<String, @Nullable String> spelling;

	private final TreeSizeCounter counter;

	private int at;

	/** How much of the text {@link #quoted} covers. */
	private int copied;

	private int line = 1;

	private long keyCharacters;

	/**
	 * Scans a document.
	 * @param spelling gives the string for an unquoted value, or null to leave it
	 */
	TomlScanner(String text, Limits limits, Function<String, @Nullable String> spelling) {
		this.text = text;
		this.limits = limits;
		this.spelling = spelling;
		this.counter = new TreeSizeCounter(limits);
		String table = "";
		while (this.at < text.length()) {
			char next = text.charAt(this.at);
			if (next == '#' || next <= ' ') {
				skipToken();
			}
			else if (next == '[') {
				table = header();
			}
			else {
				record(path(table));
				value();
			}
		}
	}

	/** Returns the text with its numbers and times in quotes, each on its old line. */
	String withQuotedValues() {
		return (this.copied == 0) ? this.text : this.quoted + this.text.substring(this.copied);
	}

	/**
	 * Returns the line of a key or table; null within an inline array or table.
	 * @param path keys and indexes, each after a {@link #SEPARATOR}
	 */
	@Nullable Integer lineOf(String path) {
		return this.lines.get(path);
	}

	private String header() {
		boolean array = this.text.startsWith("[[", this.at);
		this.at += array ? 2 : 1;
		String table = path("");
		if (array) {
			table = table + SEPARATOR + this.lastIndexes.merge(table, 0, (last, zero) -> last + 1);
		}
		this.counter.addCollection(1);
		record(table);
		while (this.text.startsWith("]", this.at)) {
			this.at++;
		}
		return table;
	}

	private void record(String path) {
		this.keyCharacters += path.length();
		TreeFlattener.checkKeyCharacters(this.keyCharacters, this.limits);
		this.lines.putIfAbsent(path, this.line);
	}

	private String path(String table) {
		String path = table;
		for (int depth = 1;; depth++) {
			int start = this.at;
			while (this.at < this.text.length() && ".=]\n".indexOf(this.text.charAt(this.at)) < 0) {
				skipToken();
			}
			String part = this.text.substring(start, this.at).strip();
			boolean inQuotes = part.length() > 1 && (part.charAt(0) == '"' || part.charAt(0) == '\'');
			path = path + SEPARATOR + (inQuotes ? part.substring(1, part.length() - 1) : part);
			if (!this.text.startsWith(".", this.at)) {
				return path;
			}
			this.at++;
			this.counter.addCollection(depth);
			Integer index = this.lastIndexes.get(path);
			path = (index != null) ? path + SEPARATOR + index : path;
		}
	}

	/** Goes from a key's equals sign to the end of its value. */
	private void value() {
		this.counter.addValues(1);
		Deque<Character> open = new ArrayDeque<>();
		boolean inKey = true;
		int dots = 0;
		while (this.at < this.text.length() && (!open.isEmpty() || this.text.charAt(this.at) != '\n')) {
			char next = this.text.charAt(this.at);
			if (!inKey && isBare(next)) {
				quoteBareValue();
				continue;
			}
			switch (next) {
				case '[', '{' -> {
					open.push(next);
					this.counter.addCollection(open.size());
					inKey = next == '{';
				}
				case ']', '}' -> open.poll();
				case '.' -> this.counter.addCollection(++dots);
				case '=' -> {
					dots = 0;
					inKey = false;
				}
				case ',' -> {
					this.counter.addValues(1);
					inKey = open.isEmpty() || open.peek() == '{';
				}
				default -> {
				}
			}
			skipToken();
		}
	}

	private void quoteBareValue() {
		int start = this.at;
		skipBare();
		// A space may stand between a date and its time.
		if (this.at - start == DATE_LENGTH && this.text.startsWith(" ", this.at)
				&& this.text.startsWith(":", this.at + " 07".length())
				&& Character.isDigit(this.text.charAt(this.at + 1))) {
			this.at++;
			skipBare();
		}
		boolean besideQuote = isQuote(start - 1) || isQuote(this.at);
		String spelled = besideQuote ? null : this.spelling.apply(this.text.substring(start, this.at));
		if (spelled != null) {
			this.quoted.append(this.text, this.copied, start).append('\'').append(spelled).append('\'');
			this.copied = this.at;
		}
	}

	private boolean isQuote(int index) {
		return this.text.startsWith("'", index) || this.text.startsWith("\"", index);
	}

	private void skipBare() {
		while (this.at < this.text.length() && isBare(this.text.charAt(this.at))) {
			this.at++;
		}
	}

	private static boolean isBare(char character) {
		return Character.isLetterOrDigit(character) || "+-_.:".indexOf(character) >= 0;
	}

	/** Skips a comment, a string or one character. */
	private void skipToken() {
		char first = this.text.charAt(this.at);
		if (first == '#') {
			int end = this.text.indexOf('\n', this.at);
			this.at = (end < 0) ? this.text.length() : end;
		}
		else if (first == '"' || first == '\'') {
			skipString(first);
		}
		else {
			step();
		}
	}

	private void skipString(char quote) {
		String triple = String.valueOf(quote).repeat(3);
		String end = this.text.startsWith(triple, this.at) ? triple : String.valueOf(quote);
		this.at += end.length();
		while (this.at < this.text.length() && !this.text.startsWith(end, this.at)) {
			if (step() == '\\' && quote == '"' && this.at < this.text.length()) {
				step();
			}
		}
		while (this.at < this.text.length() && this.text.charAt(this.at) == quote) {
			this.at++;
		}
	}

	private char step() {
		char character = this.text.charAt(this.at++);
		this.line += (character == '\n') ? 1 : 0;
		return character;
	}

}
