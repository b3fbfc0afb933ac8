package dev.layeredconfig.processor.internal;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Period;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;

import javax.lang.model.element.ElementKind;
import javax.lang.model.element.TypeElement;

/**
 * Judges text as Boot's converters would, for the types whose rules are fixed. Any other
 * type passes.
 */
final class Values {

	private static final Pattern DURATION = Pattern.compile("[+-]?\\d+(?i:ns|us|ms|s|m|h|d)?");

	private static final Pattern PERIOD = Pattern.compile("(?i)([+-]?\\d+y)?([+-]?\\d+m)?([+-]?\\d+w)?([+-]?\\d+d)?");

	private static final Map<String, Rule> RULES = Map.ofEntries(whole(Byte.class, Byte.SIZE),
			whole(Short.class, Short.SIZE), whole(Integer.class, Integer.SIZE), whole(Long.class, Long.SIZE),
			rule(BigInteger.class.getName(), "a whole number", (text) -> parses(text, Values::wholeNumber)),
			decimal(Float.class, Float::valueOf), decimal(Double.class, Double::valueOf),
			decimal(BigDecimal.class, BigDecimal::new),
			rule(Boolean.class.getName(), "true or false",
					(text) -> text.strip().matches("(?i)true|false|on|off|yes|no|1|0|")),
			rule(Character.class.getName(), "one character", (text) -> text.length() == 1),
			rule(UUID.class.getName(), "a UUID", (text) -> parses(text.strip(), UUID::fromString)),
			rule(Duration.class.getName(), "a duration, such as 30s or PT2M", Values::isDuration),
			rule(Period.class.getName(), "a period, such as 1y3d or P2M",
					(text) -> PERIOD.matcher(text).matches() || parses(text, Integer::valueOf)
							|| parses(text, Period::parse)),
			rule("org.springframework.util.unit.DataSize", "a size, such as 512KB or 10MB",
					(text) -> compact(text).matches("[+-]?\\d+([KMGT]?B)?")),
			rule("dev.layeredconfig.Timeout", "a duration of zero or more, or infinite",
					(text) -> text.strip().equalsIgnoreCase("infinite")
							|| (isDuration(text.strip()) && !text.strip().startsWith("-"))));

	private Values() {
	}

	/**
	 * Says what the text should have been, if it does not convert to the type.
	 */
	static Optional<String> expected(String text, TypeElement type) {
		Rule rule = (type.getKind() == ElementKind.ENUM) ? constants(type)
				: RULES.get(type.getQualifiedName().toString());
		boolean passes = rule == null || text.isEmpty() || text.contains("${") || rule.accepts().test(text);
		return (rule == null || passes) ? Optional.empty() : Optional.of(rule.expected());
	}

	private static Rule constants(TypeElement type) {
		List<String> names = type.getEnclosedElements()
			.stream()
			.filter((element) -> element.getKind() == ElementKind.ENUM_CONSTANT)
			.map((element) -> element.getSimpleName().toString())
			.toList();
		return new Rule("one of " + String.join(", ", names),
				(text) -> names.stream().anyMatch((name) -> letters(name).equalsIgnoreCase(letters(text))));
	}

	private static String letters(String text) {
		return text.replaceAll("[^\\p{L}\\p{Nd}]", "");
	}

	private static boolean isDuration(String text) {
		return DURATION.matcher(text).matches() || parses(text, Duration::parse);
	}

	private static Map.Entry<String, Rule> whole(Class<?> type, int bits) {
		return rule(type.getName(), "a whole number that fits " + bits + " bits",
				(text) -> parses(text, Values::wholeNumber) && wholeNumber(text).bitLength() < bits);
	}

	private static BigInteger wholeNumber(String text) {
		String hex = compact(text).replaceFirst("^(-?)(0[xX]|#)", "$1");
		return new BigInteger(hex, hex.equals(compact(text)) ? 10 : 16);
	}

	private static Map.Entry<String, Rule> decimal(Class<?> type, Consumer<String> parser) {
		return rule(type.getName(), "a number", (text) -> parses(compact(text), parser));
	}

	private static String compact(String text) {
		return text.replaceAll("\\s", "");
	}

	private static boolean parses(String text, Consumer<String> parser) {
		try {
			parser.accept(text);
			return true;
		}
		catch (IllegalArgumentException | ArithmeticException | DateTimeException ex) {
			return false;
		}
	}

	private static Map.Entry<String, Rule> rule(String type, String expected, Predicate<String> accepts) {
		return Map.entry(type, new Rule(expected, accepts));
	}

	private record Rule(String expected, Predicate<String> accepts) {
	}

}
