package dev.layeredconfig.internal.format;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

import dev.layeredconfig.internal.format.TreeNode.Mapping;
import dev.layeredconfig.internal.format.TreeNode.Member;
import dev.layeredconfig.internal.format.TreeNode.Scalar;
import dev.layeredconfig.internal.format.TreeNode.Sequence;
import dev.layeredconfig.spi.Limits;
import org.jspecify.annotations.Nullable;

/**
 * Quickly parses the leading top-level entries of a YAML file while they hold only
 * indented maps and lists of single words, as sops writes ciphertexts. It reports no
 * syntax errors: SnakeYAML takes over from the first entry that does not fit.
 */
final class YamlFastPathParser {

	private static final int LONGEST_KEY = 128;

	private final List<Member> members = new ArrayList<>();

	private final Map<String, Integer> keyLines = new HashMap<>();

	private final String text;

	private int end;

	private int endLine = 1;

	private int at;

	private int line = 1;

	/** The column of the next content; -1 if only SnakeYAML can parse it. */
	private int column;

	YamlFastPathParser(String text) {
		this.text = text;
	}

	void read(TreeSizeCounter total, Limits limits) {
		skipToContent();
		while (this.column == 0) {
			TreeSizeCounter counter = new TreeSizeCounter(limits);
			int start = this.line;
			Member member = member(counter, 1);
			// Only another top-level key proves that the entry is complete.
			if (member == null || this.column != 0 || colon() < 0
					|| this.keyLines.putIfAbsent(member.key(), start) != null) {
				return;
			}
			this.members.add(member);
			total.add(counter);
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

	YamlStreamReader rest() {
		return new YamlStreamReader(this.text, this.end, this.endLine);
	}

	private @Nullable Member member(TreeSizeCounter counter, int depth) {
		int colon = colon();
		if (colon < 0) {
			return null;
		}
		String key = this.text.substring(this.at, colon);
		int indent = this.column;
		this.at = colon + 2;
		TreeNode value;
		if (peek(colon + 1) == ' ') {
			value = scalar(counter);
		}
		else {
			this.line++;
			skipToContent();
			value = (this.column <= indent) ? null
					: atItem() ? sequence(counter, depth + 1) : mapping(counter, depth + 1);
		}
		return (value != null && this.column <= indent) ? new Member(key, value, false) : null;
	}

	private @Nullable TreeNode mapping(TreeSizeCounter counter, int depth) {
		if (colon() < 0) {
			return null;
		}
		counter.addCollection(depth);
		int start = this.line;
		Map<String, Member> seen = new HashMap<>();
		List<Member> members = new ArrayList<>();
		for (int indent = this.column; this.column == indent;) {
			Member member = member(counter, depth);
			if (member == null || seen.put(member.key(), member) != null) {
				return null;
			}
			members.add(member);
		}
		return new Mapping(members, start);
	}

	private @Nullable TreeNode sequence(TreeSizeCounter counter, int depth) {
		counter.addCollection(depth);
		int start = this.line;
		List<TreeNode> items = new ArrayList<>();
		for (int indent = this.column; this.column == indent && atItem();) {
			this.at += 2;
			this.column += 2;
			TreeNode item = (colon() >= 0) ? mapping(counter, depth + 1) : scalar(counter);
			if (item == null) {
				return null;
			}
			items.add(item);
		}
		return new Sequence(items, start);
	}

	private @Nullable TreeNode scalar(TreeSizeCounter counter) {
		int stop = this.at;
		while (peek(stop) > ' ' && peek(stop) <= '~') {
			stop++;
		}
		if (!(isLetter(peek(this.at)) || isDigit(peek(this.at))) || peek(stop) != '\n' || peek(stop - 1) == ':') {
			return null;
		}
		String word = this.text.substring(this.at, stop);
		Scalar scalar = new Scalar(word, TreeNode.Style.ofUnquotedYaml(word), this.line++);
		counter.addValues(1);
		counter.addCharacters(word.length());
		this.at = stop + 1;
		skipToContent();
		return scalar;
	}

	/** Returns the index of the colon if a key starts at this position, or -1. */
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
