package dev.layeredconfig.scenario;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import org.springframework.util.ObjectUtils;

/** Makes trees of awkward keys, extreme numbers and empty containers from a seed. */
final class RandomTree {

	private static final List<String> WORDS = List.of("a", "A", "b", "ab", "aB", "a-b", "a_b", "0", "1", "007", "-1",
			"1e3", "0x1F", "no", "true", "null", "é", "É", "ключ", "鍵", "مفتاح", "😀", "/files/*", "/files/**", "<<");

	private static final String PUNCTUATION = " -_/*?+@$%&(){}!#:=;,'\"\\|~^<>`";

	private static final List<Long> LONGS = List.of(Long.MIN_VALUE, Long.MAX_VALUE, 0L, 1234567890123456789L,
			(1L << 53) + 1, Integer.MIN_VALUE - 1L);

	private static final List<Double> DOUBLES = List.of(Double.MAX_VALUE, Double.MIN_VALUE, Double.MIN_NORMAL, -0.0,
			0.1, 1e-7, 1e23);

	private final Random random;

	private final Predicate<String> keys;

	private final Predicate<String> texts;

	/**
	 * Makes a generator.
	 * @param keys the map keys that a format can express
	 * @param texts the same for values
	 */
	RandomTree(long seed, Predicate<String> keys, Predicate<String> texts) {
		this.random = new Random(new Random(seed).nextLong());
		this.keys = keys;
		this.texts = texts;
	}

	Tree next() {
		return tree(2);
	}

	private Tree tree(int depth) {
		if (depth < 2 && this.random.nextInt(4) == 0) {
			return new Tree(Map.of(), Map.of(), Map.of(), Map.of(), List.of(), List.of(), List.of(), Map.of(),
					List.of());
		}
		// Only the key of a plain value may have dots.
		return new Tree(map(8, ".", this::text), map(3, ".", this::whole), map(3, "", this::real),
				map(3, "", () -> list(3, this::text)), list(3, this::text), list(2, this::huge),
				list(2, () -> list(2, () -> new BigDecimal(huge(), this.random.nextInt(-400, 400)))),
				map(2 * depth, "", () -> tree(depth - 1)), list(depth, () -> tree(depth - 1)));
	}

	private <T> Map<String, T> map(int most, String alsoInKeys, Supplier<T> value) {
		Map<String, T> map = new LinkedHashMap<>();
		for (int left = this.random.nextInt(most + 1); left > 0; left--) {
			String key = string(1, PUNCTUATION + alsoInKeys.repeat(4), this.keys);
			map.put(key, value.get());
			if (this.random.nextInt(4) == 0) {
				map.put(key.toUpperCase(Locale.ROOT), value.get());
			}
		}
		return map;
	}

	private <T> List<T> list(int most, Supplier<T> item) {
		return Stream.generate(item).limit(this.random.nextInt(most + 1)).toList();
	}

	private String text() {
		return string(0, PUNCTUATION + ".[]\n\r\t", this.texts);
	}

	private String string(int fewestParts, String characters, Predicate<String> allowed) {
		Supplier<String> part = () -> this.random.nextBoolean() ? pick(WORDS)
				: String.valueOf(characters.charAt(this.random.nextInt(characters.length())));
		return Stream.generate(
				() -> Stream.generate(part).limit(this.random.nextInt(fewestParts, 4)).collect(Collectors.joining()))
			// A placeholder is meant to change.
			.filter((text) -> !text.contains("${") && allowed.test(text))
			.findFirst()
			.orElseThrow();
	}

	private long whole() {
		return this.random.nextBoolean() ? pick(LONGS) : this.random.nextLong();
	}

	private double real() {
		double any = Double.longBitsToDouble(this.random.nextLong());
		return (this.random.nextBoolean() && Double.isFinite(any)) ? any : pick(DOUBLES);
	}

	private BigInteger huge() {
		return new BigInteger(this.random.nextInt(200), this.random).multiply(BigInteger.valueOf(pick(List.of(1, -1))));
	}

	private <T> T pick(List<T> choices) {
		return choices.get(this.random.nextInt(choices.size()));
	}

	record Tree(Map<String, String> texts, Map<String, Long> longs, Map<String, Double> doubles,
			Map<String, List<String>> lists, List<String> words, List<BigInteger> integers,
			List<List<BigDecimal>> decimals, Map<String, Tree> branches, List<Tree> items) {

		Tree {
			// A format may spell 1E+2 as 100.
			decimals = decimals.stream()
				.map((row) -> row.stream().map(BigDecimal::stripTrailingZeros).toList())
				.toList();
		}

		/** Returns maps, lists and values. A tree with nothing in it is an empty map. */
		Map<String, Object> plain() {
			Map<String, Object> plainBranches = new LinkedHashMap<>();
			this.branches.forEach((key, branch) -> plainBranches.put(key, branch.plain()));
			Map<String, Object> plain = new TreeMap<>(Map.of("texts", this.texts, "longs", this.longs, "doubles",
					this.doubles, "lists", this.lists, "words", this.words, "integers", this.integers, "decimals",
					this.decimals, "branches", plainBranches, "items", this.items.stream().map(Tree::plain).toList()));
			return plain.values().stream().allMatch(ObjectUtils::isEmpty) ? Map.of() : plain;
		}

	}

}
