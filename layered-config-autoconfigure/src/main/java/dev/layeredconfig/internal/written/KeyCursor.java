package dev.layeredconfig.internal.written;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.key.Spelling;
import dev.layeredconfig.internal.stack.Source;
import org.jspecify.annotations.Nullable;

/**
 * One of a source's keys, part-way through being read.
 *
 * @param name the key as the source spells it
 * @param path the segments read so far, with map keys in brackets where they need them
 * @param position where the unread part of the name starts, at a dot or a bracket
 */
record KeyCursor(Source source, String name, String path, int position) {

	/** The segments that Boot takes for a map key without dropping a character. */
	private static final Pattern KEPT_BY_BOOT = Pattern.compile("\\.(_[_-]*)?[A-Za-z0-9][\\w-]*");

	/** Starts after a prefix, or returns null if the name does not begin with it. */
	static @Nullable KeyCursor after(Key prefix, Source source, String name) {
		int end = 0;
		for (int i = 0; i < prefix.size() && end < name.length(); i++) {
			end = endOfSegment(name, end);
		}
		String path = name.substring(0, end);
		return Key.of(path).equals(prefix) ? new KeyCursor(source, name, path, end) : null;
	}

	private static int endOfSegment(String name, int position) {
		return Spelling.endOfSegment(name, name.startsWith(".", position) ? position + 1 : position);
	}

	boolean isAtEnd() {
		return this.position == this.name.length();
	}

	String rest() {
		return this.name.substring(this.position);
	}

	/** Returns the unread segments, each with the dot before it. */
	List<String> segments() {
		List<String> segments = new ArrayList<>(4);
		for (int start = this.position; start < this.name.length();) {
			int end = endOfSegment(this.name, start);
			segments.add(this.name.substring(start, end));
			start = end;
		}
		return segments;
	}

	KeyCursor skip(String written) {
		return respell(written, written);
	}

	KeyCursor respell(String written, String spelling) {
		return new KeyCursor(this.source, this.name, this.path + spelling, this.position + written.length());
	}

	/** Tells whether a segment is an index, or is kept by Boot without brackets. */
	static boolean isPlain(String segment) {
		return isBracketed(segment) ? Spelling.isNumber(textOf(segment)) : isKeptByBoot(segment);
	}

	static boolean isKeptByBoot(String segment) {
		return isBracketed(segment) || KEPT_BY_BOOT.matcher(segment).matches();
	}

	static boolean isBracketed(String segment) {
		String text = withoutDot(segment);
		return text.length() > 2 && text.startsWith("[") && Spelling.closingBracket(text, 0) == text.length() - 1;
	}

	/** Returns what a segment says, without its dot and its brackets. */
	static String textOf(String segment) {
		String text = withoutDot(segment);
		return isBracketed(segment) ? text.substring(1, text.length() - 1) : text;
	}

	static String withoutDot(String segment) {
		return segment.startsWith(".") ? segment.substring(1) : segment;
	}

}
