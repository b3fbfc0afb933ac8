package dev.layeredconfig.internal.secrecy;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

import org.jspecify.annotations.Nullable;

import org.springframework.util.StringUtils;

/**
 * Cuts any number of secrets out of text. Immutable.
 * <p>
 * One pass asks a Bloom filter at each position whether a secret may start there, and
 * only then searches the sorted secrets. That takes some 20 bytes for a secret of any
 * length, where an automaton would take more for each character. Text with escapes is
 * decoded and searched again, so it does not matter which characters an encoder chose to
 * escape. A space equals a plus sign, as in a query string.
 */
public final class SecretMatcher {

	static final String MASK = "******";

	/** Shorter secrets are left alone: {@code true} is inside too much. */
	static final int SHORTEST = 6;

	/** Anything longer is a document or a key, which nobody reads as a number. */
	private static final int LONGEST_WORD = 256;

	private static final long WINDOW = (1L << (Byte.SIZE * SHORTEST)) - 1;

	public static final SecretMatcher NONE = new SecretMatcher(List.of());

	private final String[] sorted;

	private final long[] starts;

	public SecretMatcher(Collection<String> secrets) {
		this.sorted = secrets.stream()
			.flatMap(SecretMatcher::forms)
			.filter((form) -> form.length() >= SHORTEST && !form.isBlank())
			.sorted(SecretMatcher::compare)
			.toArray(String[]::new);
		this.starts = new long[Integer.highestOneBit(Math.max(this.sorted.length, 32)) * 2];
		for (String secret : this.sorted) {
			long window = 0;
			for (int i = 0; i < SHORTEST; i++) {
				window = slide(window, secret.charAt(i));
			}
			long hash = hash(window);
			this.starts[slot(hash)] |= bits(hash);
		}
	}

	/**
	 * Parsers trim their input before they quote it, and Spring's number conversion drops
	 * the inner white space too.
	 */
	private static Stream<String> forms(String secret) {
		String stripped = secret.strip();
		String whole = (stripped.length() >= SHORTEST) ? stripped : secret;
		return (whole.length() <= LONGEST_WORD && StringUtils.containsWhitespace(whole))
				? Stream.of(whole, StringUtils.trimAllWhitespace(whole)) : Stream.of(whole);
	}

	public boolean isEmpty() {
		return this.sorted.length == 0;
	}

	public boolean occursIn(@Nullable String text) {
		return text != null && !mask(text).equals(text);
	}

	/** Replaces each secret, or each run of secrets that overlap, with the mask. */
	public String mask(String text) {
		if (isEmpty() || text.length() < SHORTEST) {
			return text;
		}
		List<Span> found = find(text);
		if (text.indexOf('%') >= 0) {
			found = plus(found, DecodedText.ofUrl(text));
		}
		if (text.indexOf('\\') >= 0) {
			found = plus(found, DecodedText.ofJson(text));
		}
		return found.isEmpty() ? text : cut(text, found);
	}

	private List<Span> plus(List<Span> found, DecodedText decoded) {
		return Stream
			.concat(found.stream(), find(decoded.text()).stream()
				.map((span) -> new Span(decoded.originalIndex(span.start()), decoded.originalIndex(span.end()))))
			.sorted(Comparator.comparingInt(Span::start))
			.toList();
	}

	private static String cut(String text, List<Span> spans) {
		StringBuilder result = new StringBuilder();
		int done = 0;
		for (Span span : spans) {
			if (span.start() >= done) {
				result.append(text, done, span.start()).append(MASK);
			}
			done = Math.max(done, span.end());
		}
		return result.append(text, done, text.length()).toString();
	}

	private List<Span> find(String text) {
		List<Span> found = List.of();
		for (int start = nextCandidate(text, 0); start >= 0; start = nextCandidate(text, start + 1)) {
			int length = longestAt(text, start);
			if (length > 0) {
				found = found.isEmpty() ? new ArrayList<>() : found;
				found.add(new Span(start, start + length));
			}
		}
		return found;
	}

	/** Returns the next position at which a secret may start, or -1. */
	private int nextCandidate(String text, int from) {
		long window = 0;
		for (int i = from; i < text.length(); i++) {
			window = slide(window, text.charAt(i));
			long hash = hash(window);
			long bits = bits(hash);
			if ((this.starts[slot(hash)] & bits) == bits && i - from >= SHORTEST - 1) {
				return i - (SHORTEST - 1);
			}
		}
		return -1;
	}

	/** Narrows the range of secrets that agree with the text, a character at a time. */
	private int longestAt(String text, int start) {
		int longest = 0;
		int low = 0;
		int high = this.sorted.length;
		for (int depth = 0; low < high && start + depth < text.length(); depth++) {
			int next = fold(text.charAt(start + depth));
			low = firstFrom(low, high, depth, next);
			high = firstFrom(low, high, depth, next + 1);
			if (low < high && this.sorted[low].length() == depth + 1) {
				longest = depth + 1;
			}
		}
		return longest;
	}

	/** Finds the first secret of a range whose character at a depth is at least this. */
	private int firstFrom(int from, int to, int depth, int least) {
		int low = from;
		int high = to;
		while (low < high) {
			int middle = (low + high) >>> 1;
			String secret = this.sorted[middle];
			if (depth >= secret.length() || fold(secret.charAt(depth)) < least) {
				low = middle + 1;
			}
			else {
				high = middle;
			}
		}
		return low;
	}

	private static int compare(String one, String other) {
		for (int i = 0; i < one.length() && i < other.length(); i++) {
			int difference = fold(one.charAt(i)) - fold(other.charAt(i));
			if (difference != 0) {
				return difference;
			}
		}
		return one.length() - other.length();
	}

	private static int fold(char character) {
		return (character == '+') ? ' ' : character;
	}

	private static long slide(long window, char character) {
		return (window << Byte.SIZE) | (fold(character) & 0xFF);
	}

	private static long hash(long window) {
		return (window & WINDOW) * 0x9E3779B97F4A7C15L;
	}

	private int slot(long hash) {
		return (int) (hash >>> 32) & (this.starts.length - 1);
	}

	/** Picks two of a slot's 64 bits. A shift uses only the low six bits of its count. */
	private static long bits(long hash) {
		return (1L << (hash >>> 58)) | (1L << (hash >>> 52));
	}

	private record Span(int start, int end) {
	}

}
