package dev.layeredconfig.internal.key;

import java.util.Arrays;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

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

	private static final Set<String> BOOTS_PREFIXES = Set.of("spring", "server", "management", "logging");

	/** The segments as written. An index or a bracketed map key keeps its brackets. */
	private final String[] segments;

	/**
	 * The very same array if no segment differs, since there may be a great many keys.
	 */
	private final String[] canonical;

	private @Nullable String text;

	private @Nullable ConfigurationPropertyName name;

	private Key(String[] segments, String[] canonical) {
		this.segments = segments;
		this.canonical = Arrays.equals(segments, canonical) ? segments : canonical;
	}

	public static Key of(String text) {
		String[] segments = Spelling.segments(text).toArray(new String[0]);
		String[] canonical = new String[segments.length];
		for (int i = 0; i < segments.length; i++) {
			canonical[i] = canonical(segments[i]);
		}
		Key key = new Key(segments, canonical);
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
		String[] written = Arrays.copyOf(this.segments, Math.max(size(), longer.getNumberOfElements()));
		String[] compared = Arrays.copyOf(this.canonical, written.length);
		boolean hasBrackets = longer.hasIndexedElement();
		for (int i = size(); i < written.length; i++) {
			String element = longer.getElement(i, ConfigurationPropertyName.Form.ORIGINAL);
			written[i] = (hasBrackets && longer.chop(i + 1).isLastElementIndexed()) ? "[" + element + "]" : element;
			compared[i] = canonical(written[i]);
		}
		Key key = new Key(written, compared);
		key.name = longer;
		return key;
	}

	public Key append(String suffix) {
		return append(of(suffix));
	}

	public Key append(Key suffix) {
		return new Key(concatenate(this.segments, suffix.segments), concatenate(this.canonical, suffix.canonical));
	}

	private static String[] concatenate(String[] first, String[] second) {
		String[] both = Arrays.copyOf(first, first.length + second.length);
		System.arraycopy(second, 0, both, first.length, second.length);
		return both;
	}

	/** Returns the segments from one position up to, but not including, another. */
	public Key slice(int from, int to) {
		Objects.checkFromToIndex(from, to, size());
		return new Key(Arrays.copyOfRange(this.segments, from, to), Arrays.copyOfRange(this.canonical, from, to));
	}

	public Key from(int position) {
		return slice(Math.min(position, size()), size());
	}

	public int size() {
		return this.segments.length;
	}

	public boolean isEmpty() {
		return size() == 0;
	}

	/**
	 * Returns a segment in lower case and without separators, or what its brackets hold.
	 */
	public String word(int position) {
		return this.canonical[position];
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
		return isNumber(position) && this.segments[position].startsWith("[");
	}

	public boolean isAtOrBelow(Key prefix) {
		return prefix.size() <= size()
				&& Arrays.equals(this.canonical, 0, prefix.size(), prefix.canonical, 0, prefix.size());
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

	/**
	 * Returns the position up to which the segments from a start have the
	 * {@linkplain #hasSameLetters same letters} as another key, or -1 if there is none.
	 */
	public int endOfSameLetters(int start, Key other) {
		String wanted = other.letters();
		int matched = 0;
		for (int position = start; position < size(); position++) {
			String letters = Spelling.squash(word(position));
			if (!wanted.startsWith(letters, matched)) {
				return -1;
			}
			matched += letters.length();
			if (matched == wanted.length()) {
				return position + 1;
			}
		}
		return -1;
	}

	String letters() {
		return Spelling.squash((size() == 1) ? word(0) : String.join("", this.canonical));
	}

	/**
	 * Tells whether Boot can tell this key from others. It drops all but ASCII letters.
	 */
	public boolean isAscii() {
		for (String segment : this.segments) {
			for (int i = 0; i < segment.length(); i++) {
				if (segment.charAt(i) >= 128) {
					return false;
				}
			}
		}
		return true;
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
			.mapToObj((i) -> this.segments[i].startsWith("[") ? word(i) : this.segments[i])
			.collect(Collectors.joining(".", "[", "]"));
	}

	/**
	 * Tells whether this is one of the {@code layered-config.*} settings, or its
	 * variable.
	 */
	public boolean isSetting() {
		return !isEmpty() && word(0).startsWith("layered") && toString().matches("(?is)layered[-_.]?config[._].*");
	}

	/** Tells whether this is below one of the four main prefixes of Boot's own keys. */
	public boolean isBoots() {
		return size() > 1 && BOOTS_PREFIXES.contains(word(0));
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
		return other instanceof Key key && Arrays.equals(this.canonical, key.canonical);
	}

	@Override
	public int hashCode() {
		return Arrays.hashCode(this.canonical);
	}

	@Override
	public String toString() {
		if (this.text != null) {
			return this.text;
		}
		String joined = "";
		for (String segment : this.segments) {
			joined = Spelling.join(joined, segment);
		}
		return joined;
	}

}
