package dev.layeredconfig.internal.sops;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Matcher;

import com.google.re2j.Pattern;
import com.google.re2j.PatternSyntaxException;
import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.spi.SourceException;

import org.springframework.util.StringUtils;

/**
 * Matches keys against a regular expression from a SOPS file's metadata, at bounded cost.
 * RE2/J has Go's syntax and never backtracks, so only the compiled size, and that size
 * times the keys' length, need limits.
 */
final class BoundedKeyRegex implements Predicate<String> {

	private static final int LARGEST_PROGRAM = 20_000;

	private static final int MOST_GROUPS = 200;

	private static final long MOST_STEPS = 100_000_000;

	private static final java.util.regex.Pattern REPEAT = java.util.regex.Pattern
		.compile("([)E]?)\\{(?:\\d++,)?(\\d{1,9}),?}");

	private final Map<String, Boolean> answers = new HashMap<>();

	private final String field;

	private final Pattern pattern;

	private long steps;

	private BoundedKeyRegex(String field, Pattern pattern) {
		this.field = field;
		this.pattern = pattern;
	}

	static Predicate<String> compile(String field, String regex) {
		if (size(regex) > LARGEST_PROGRAM || StringUtils.countOccurrencesOf(regex, "(") > MOST_GROUPS) {
			throw runaway(field);
		}
		try {
			return new BoundedKeyRegex(field, Pattern.compile(regex));
		}
		catch (PatternSyntaxException ex) {
			// To sops, an expression that does not compile matches nothing.
			return (key) -> false;
		}
		catch (StackOverflowError ex) {
			throw runaway(field);
		}
	}

	/** Bounds the compiled size. Only a repeat after ")" or "\E" can nest another. */
	private static long size(String regex) {
		long atoms = regex.length();
		long copies = 1;
		for (Matcher repeat = REPEAT.matcher(regex); atoms * copies <= LARGEST_PROGRAM && repeat.find();) {
			long count = Math.max(1, Long.parseLong(repeat.group(2)));
			if (repeat.group(1).isEmpty()) {
				atoms += count;
			}
			else {
				copies *= count;
			}
		}
		return atoms * copies;
	}

	@Override
	public boolean test(String key) {
		return this.answers.computeIfAbsent(key, this::find);
	}

	private boolean find(String key) {
		this.steps += (key.length() + 1L) * this.pattern.programSize();
		if (this.steps > MOST_STEPS) {
			throw runaway(this.field);
		}
		try {
			return this.pattern.matcher(key).find();
		}
		catch (StackOverflowError ex) {
			throw runaway(this.field);
		}
	}

	private static SourceException runaway(String field) {
		return new SourceException(Kind.LIMIT, "the regular expression in its " + field
				+ " would take too long to match; encrypt the file again with a simpler one");
	}

}
