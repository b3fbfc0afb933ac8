package dev.layeredconfig.internal.key;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.properties.source.ConfigurationPropertyName;

/**
 * A property's name. Two keys are equal if Boot's relaxed binding takes them for the
 * same: {@code shop.pool-size} equals {@code shop.poolSize}, but not
 * {@code shop.pool.size}. Unlike Boot's own names, a key keeps its spelling and its
 * non-ASCII letters, and can be cut anywhere.
 */
public final class Key {

	public static final Key EMPTY = of("");

	/** The segments as written. An index or a bracketed map key keeps its brackets. */
	private final List<String> segments;

	private final List<String> canonical;

	private @Nullable String text;

	private @Nullable ConfigurationPropertyName name;

	private Key(List<String> segments, List<String> canonical) {
		this.segments = segments;
		this.canonical = canonical;

	}

	public static Key of(String text) {
		List<String> segments = Spelling.segments(text);
		Key key = new Key(segments, segments.stream().map(Key::canonical).toList());
		key.text = text;
		return key;
	}

	public static Key of(ConfigurationPropertyName name) {
		return EMPTY.extendedTo(name);
	}

	private static String canonical(String segment) {
		return (segment.startsWith("[") && segment.endsWith("]")) ? segment.substring(1, segment.length() - 1)
				: Spelling.squash(segment);
	}

	/** Returns the key of a name that starts with this key. */
	public Key extendedTo(ConfigurationPropertyName longer) {
		List<String> written = new ArrayList<>(this.segments);
		List<String> compared = new ArrayList<>(this.canonical);
		for (int i = size(); i < longer.getNumberOfElements(); i++) {
			String element = longer.getElement(i, ConfigurationPropertyName.Form.ORIGINAL);
			written.add(longer.chop(i + 1).isLastElementIndexed() ? "[" + element + "]" : element);
			compared.add(canonical(written.get(i)));
		}
		Key key = new Key(written, compared);
		key.name = longer;
		return key;
	}

	public Key append(String suffix) {
		return append(of(suffix));
	}

	public Key append(Key suffix) {
		return new Key(Stream.concat(this.segments.stream(), suffix.segments.stream()).toList(),
				Stream.concat(this.canonical.stream(), suffix.canonical.stream()).toList());
	}

	/** Returns the segments from one position up to, but not including, another. */
	public Key slice(int from, int to) {
		return new Key(this.segments.subList(from, to), this.canonical.subList(from, to));
	}

	public Key from(int position) {
		return slice(Math.min(position, size()), size());
	}

	public int size() {
		return this.segments.size();
	}

	public boolean isEmpty() {
		return this.segments.isEmpty();
	}

	/**
	 * Returns a segment in lower case and without separators, or what its brackets hold.
	 */
	public String word(int position) {
		return this.canonical.get(position);
	}

	/**
	 * Tells whether a segment is a number, which Boot takes for an index where it binds a
	 * list.
	 */
	public boolean isNumber(int position) {
		return Spelling.isNumber(word(position));
	}

	/** Tells whether a segment is a number in brackets. */
	public boolean isIndex(int position) {
		return isNumber(position) && this.segments.get(position).startsWith("[");
	}

	public boolean isAtOrBelow(Key prefix) {
		return prefix.size() <= size() && this.canonical.subList(0, prefix.size()).equals(prefix.canonical);
	}

	public boolean isBelow(Key prefix) {
		return prefix.size() < size() && isAtOrBelow(prefix);
	}

	/**
	 * Tells whether two keys differ at most in where their segments end. A variable
	 * leaves that open: {@code POOL_SIZE} may mean {@code pool-size} or
	 * {@code pool.size}.
	 */
	public boolean hasSameLetters(Key other) {
		return letters().equals(other.letters());
	}

	String letters() {
		return Spelling.squash(String.join("", this.canonical));
	}

	/**
	 * Tells whether Boot can tell this key from others. It drops all but ASCII letters.
	 */
	public boolean isAscii() {
		return this.segments.stream().allMatch((segment) -> segment.chars().allMatch((c) -> c < 128));
	}

	/**
	 * Tells whether a segment without brackets has punctuation that Boot drops, as
	 * {@code /files/*} and {@code -1} have.
	 */
	public boolean hasPunctuation() {
		for (String segment : this.segments) {
			for (int i = 0; i < segment.length() && segment.charAt(0) != '['; i++) {
				char c = segment.charAt(i);
				if ((c != '-' || i == 0) && c != '_' && !Character.isLetterOrDigit(c)) {
					return true;
				}
			}
		}
		return false;
	}

	/** Returns all segments as one map key: {@code a.b} gives {@code [a.b]}. */
	public String inBrackets() {
		return IntStream.range(0, size())
			.mapToObj((i) -> this.segments.get(i).startsWith("[") ? word(i) : this.segments.get(i))
			.collect(Collectors.joining(".", "[", "]"));
	}

	/**
	 * Tells whether this is one of the {@code layered-config.*} settings, or its
	 * variable.
	 */
	public boolean isSetting() {
		return !isEmpty() && word(0).startsWith("layered") && toString().matches("(?is)layered[-_.]?config[._].*");
	}

	/** Returns the name that Boot's binder takes. */
	public ConfigurationPropertyName name() {
		ConfigurationPropertyName known = this.name;
		if (known == null) {
			known = ConfigurationPropertyName.adapt(toString(), '.');
			this.name = known;
		}
		return known;
	}

	@Override
	public boolean equals(@Nullable Object other) {
		return other instanceof Key key && this.canonical.equals(key.canonical);
	}

	@Override
	public int hashCode() {
		return this.canonical.hashCode();
	}

	@Override
	public String toString() {
		return (this.text != null) ? this.text : this.segments.stream().reduce("", Spelling::join);
	}

}
