package dev.layeredconfig.internal.format;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

import dev.layeredconfig.internal.format.Node.Mapping;
import dev.layeredconfig.internal.format.Node.Member;
import dev.layeredconfig.internal.format.Node.Scalar;
import dev.layeredconfig.internal.format.Node.Sequence;
import dev.layeredconfig.spi.Limits;
import org.jspecify.annotations.Nullable;

/**
 * A fast path for the top-level entries that start a YAML file, as long as they hold
 * nothing but indented maps and lists of single words, which is how sops writes
 * ciphertexts. It judges nothing: the first entry that is otherwise, and all that follow,
 * are left to SnakeYAML.
 */
final class YamlHead {

	private static final int LONGEST_KEY = 128;

	private final List<Member> members = new ArrayList<>();

	private final Map<String, Integer> keyLines = new HashMap<>();

	private final String text;

	private int end;

	private int endLine = 1;

	private int at;

	private int line = 1;

	/** The column of the next content, or -1 where that is none of ours. */
	private int column;

	YamlHead(String text) {
		this.text = text;
	}

	void read(Tally total, Limits limits) {
		skipToContent();
		while (this.column == 0) {
			Tally tally = new Tally(limits);
			int start = this.line;
			Member member = member(tally, 1);
			// Only another top-level key proves that the entry is complete.
			if (member == null || this.column != 0 || colon() < 0
					|| this.keyLines.putIfAbsent(member.key(), start) != null) {
				return;
			}
			this.members.add(member);
			total.add(tally);
			this.end = this.at;
			this.endLine = this.line;
		}
	}

	List<Member> members() {
		return this.members;
	}

	Map<String, Integer> keyLines() {
		return this.keyLines;
	}

	YamlCharacters rest() {
		return new YamlCharacters(this.text, this.end, this.endLine);
	}

	private @Nullable Member member(Tally tally, int depth) {
		int colon = colon();
		if (colon < 0) {
			return null;
		}
		String key = this.text.substring(this.at, colon);
		int indent = this.column;
		this.at = colon + 2;
		Node value;
		if (peek(colon + 1) == ' ') {
			value = scalar(tally);
		}
		else {
			this.line++;
			skipToContent();
			value = (this.column <= indent) ? null : atItem() ? sequence(tally, depth + 1) : mapping(tally, depth + 1);
		}
		return (value != null && this.column <= indent) ? new Member(key, value, false) : null;
	}

	private @Nullable Node mapping(Tally tally, int depth) {
		if (colon() < 0) {
			return null;
		}
		tally.addCollection(depth);
		int start = this.line;
		Map<String, Member> seen = new HashMap<>();
		List<Member> members = new ArrayList<>();
		for (int indent = this.column; this.column == indent;) {
			Member member = member(tally, depth);
			if (member == null || seen.put(member.key(), member) != null) {
				return null;
			}
			members.add(member);
		}
		return new Mapping(members, start);
	}

	private @Nullable Node sequence(Tally tally, int depth) {
		tally.addCollection(depth);
		int start = this.line;
		List<Node> items = new ArrayList<>();
		for (int indent = this.column; this.column == indent && atItem();) {
			this.at += 2;
			this.column += 2;
			Node item = (colon() >= 0) ? mapping(tally, depth + 1) : scalar(tally);
			if (item == null) {
				return null;
			}
			items.add(item);
		}
		return new Sequence(items, start);
	}

	private @Nullable Node scalar(Tally tally) {
		int stop = this.at;
		while (peek(stop) > ' ' && peek(stop) <= '~') {
			stop++;
		}
		if (!(isLetter(peek(this.at)) || isDigit(peek(this.at))) || peek(stop) != '\n' || peek(stop - 1) == ':') {
			return null;
		}
		String word = this.text.substring(this.at, stop);
		Scalar scalar = new Scalar(word, YamlTree.plainStyle(word), this.line++);
		tally.addValues(1);
		tally.addCharacters(word.length());
		this.at = stop + 1;
		skipToContent();
		return scalar;
	}

	/** Gives the index of the colon that ends a key here, or -1. */
	private int colon() {
		int stop = this.at;
		while (isLetter(peek(stop))
				|| (stop > this.at && (isDigit(peek(stop)) || peek(stop) == '-' || peek(stop) == '.'))) {
			stop++;
		}
		return (stop > this.at && stop - this.at <= LONGEST_KEY && peek(stop) == ':'
				&& (peek(stop + 1) == ' ' || peek(stop + 1) == '\n')) ? stop : -1;
	}

	private boolean atItem() {
		return this.text.startsWith("- ", this.at);
	}

	/** Goes from the start of a line past indentation, blank lines and comments. */
	private void skipToContent() {
		while (true) {
			int start = this.at;
			while (peek(this.at) == ' ') {
				this.at++;
			}
			if (peek(this.at) != '#' && peek(this.at) != '\n') {
				this.column = this.at - start;
				return;
			}
			while (peek(this.at) >= ' ' && peek(this.at) <= '~') {
				this.at++;
			}
			if (peek(this.at++) != '\n') {
				this.column = -1;
				return;
			}
			this.line++;
		}
	}

	private char peek(int index) {
		return (index < this.text.length()) ? this.text.charAt(index) : 0;
	}

	private static boolean isLetter(char character) {
		return (character >= 'a' && character <= 'z') || (character >= 'A' && character <= 'Z') || character == '_';
	}

	private static boolean isDigit(char character) {
		return character >= '0' && character <= '9';
	}

}
