package dev.layeredconfig.internal.written;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.util.Locale;
import java.util.Set;

import dev.layeredconfig.Timeout;
import org.jspecify.annotations.Nullable;

import org.springframework.util.unit.DataSize;

/** Finds the conversions of numbers that succeed, but give something else. */
public final class NumberChanges {

	private static final Set<Class<?>> WHOLE = Set.of(Byte.class, Short.class, Integer.class, Long.class,
			BigInteger.class);

	private NumberChanges() {
	}

	/**
	 * Says what is wrong if a conversion has cut off a fraction or left its type's range.
	 * @param given text, or the number that Boot's parser made of it
	 * @return null if the result is what was given
	 */
	public static @Nullable String faultOf(@Nullable Object given, Object result) {
		if (given instanceof Number && result instanceof Character) {
			return "is a number, which Boot takes for a character's code; put it in quotes";
		}
		BigDecimal exact = (given instanceof Number || given instanceof CharSequence) && result instanceof Number
				? parse(given) : null;
		if (given instanceof Number && WHOLE.contains(result.getClass())) {
			return (exact != null && exact.compareTo(new BigDecimal(result.toString())) == 0) ? null
					: "must be a whole number (" + ((result instanceof Integer) ? "int"
							: result.getClass().getSimpleName().toLowerCase(Locale.ROOT)) + ")";
		}
		if (exact != null && (result instanceof Float || result instanceof Double)) {
			double value = ((Number) result).doubleValue();
			if (Double.isInfinite(value) || (value == 0 && exact.signum() != 0)) {
				return "is too " + ((value == 0) ? "small" : "large") + " for a "
						+ result.getClass().getSimpleName().toLowerCase(Locale.ROOT)
						+ "; correct it, or use BigDecimal";
			}
		}
		return null;
	}

	/**
	 * Tells whether YAML's reading of a number or boolean serves a type as well as its
	 * text would. It does not if the type takes text, if the number was read as octal or
	 * in base 60, or if it has lost digits.
	 */
	public static boolean isHarmless(String written, Object loaded, Class<?> target) {
		if (loaded instanceof Boolean) {
			return target == Boolean.class || target.isEnum() || target == Object.class;
		}
		BigDecimal meant = parse(written.replace("_", ""));
		BigDecimal actual = parse(loaded);
		boolean rounds = (target == Double.class || target == Float.class) && loaded instanceof Double;
		boolean sameNumber = !written.contains(":")
				&& (meant == null || actual == null || rounds || meant.compareTo(actual) == 0);
		return sameNumber && (Number.class.isAssignableFrom(target) || target == Object.class
				|| target == Duration.class || target == DataSize.class || target == Timeout.class);
	}

	private static @Nullable BigDecimal parse(Object number) {
		try {
			return new BigDecimal(number.toString().strip());
		}
		catch (NumberFormatException ex) {
			return null;
		}
	}

}
