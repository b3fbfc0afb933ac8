package dev.layeredconfig.internal.format;

import java.util.HashMap;
import java.util.Map;

import dev.layeredconfig.spi.Limits;

/**
 * Finds the line of each TOML key, which the TOML library does not report. It also checks
 * the limits before the library builds its whole tree, but leaves syntax errors to it.
 */
final class TomlLineIndex {

	private final Map<String, Integer> lines = new HashMap<>();

	private final Map<String, Integer> lastIndexes = new HashMap<>();

	private final String text;

	private final Limits limits;

	private final TreeSizeCounter counter;

	private int at;

	private int line = 1;

	private long keyCharacters;

	TomlLineIndex(String text, Limits limits) {
		this.text = text;
		this.limits = limits;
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
				skipValue();
			}
		}
	}

	/** Returns the line of a key, or of the inline array or table that holds it. */
	int of(String key) {
		for (int end = key.length(); end > 0; end = Math.max(key.lastIndexOf('.', end - 1),
				key.lastIndexOf('[', end - 1))) {
			Integer line = this.lines.get(key.substring(0, end));
			if (line != null) {
				return line;
			}
		}
		return 1;
	}

	private String header() {
		boolean array = this.text.startsWith("[[", this.at);
		this.at += array ? 2 : 1;
		String table = path("");
		if (array) {
			table += "[" + this.lastIndexes.merge(table, 0, (last, zero) -> last + 1) + "]";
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
			boolean quoted = part.length() > 1 && (part.charAt(0) == '"' || part.charAt(0) == '\'');
			path = TreeFlattener.join(path, quoted ? part.substring(1, part.length() - 1) : part);
			if (!this.text.startsWith(".", this.at)) {
				return path;
			}
			this.at++;
			this.counter.addCollection(depth);
			Integer index = this.lastIndexes.get(path);
			path += (index != null) ? "[" + index + "]" : "";
		}
	}

	private void skipValue() {
		this.counter.addValues(1);
		int depth = 0;
		int dots = 0;
		while (this.at < this.text.length() && (depth > 0 || this.text.charAt(this.at) != '\n')) {
			switch (this.text.charAt(this.at)) {
				case '[', '{' -> this.counter.addCollection(++depth);
				case ']', '}' -> depth--;
				case '.' -> this.counter.addCollection(++dots);
				case '=' -> dots = 0;
				case ',' -> {
					dots = 0;
					this.counter.addValues(1);
				}
				default -> {
				}
			}
			skipToken();
		}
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
