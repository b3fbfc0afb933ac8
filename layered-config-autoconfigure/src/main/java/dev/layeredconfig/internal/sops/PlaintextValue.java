package dev.layeredconfig.internal.sops;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.time.DateTimeException;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

import dev.layeredconfig.internal.format.TreeFlattener;
import dev.layeredconfig.internal.format.TreeNode.Scalar;
import dev.layeredconfig.internal.format.TreeNode.Style;
import dev.layeredconfig.spi.Entry;
import org.jspecify.annotations.Nullable;

/**
 * An unencrypted or decrypted value, in the forms that sops hashes and prints. The MAC
 * covers the value as Go formats it, so {@code 0x10} and {@code 16} hash alike.
 */
final class PlaintextValue {

	private static final Pattern INTEGER = Pattern
		.compile("([+-]?)(?:0[xX](\\p{XDigit}++)|0[oO]?([0-7]++)|0[bB]([01]++)|(0|[1-9]\\d*+))");

	private static final Pattern FLOAT = Pattern.compile("[+-]?(\\.\\d++|\\d++(\\.\\d*+)?)([eE][+-]?\\d++)?");

	private static final Pattern EVERYDAY_FLOAT = Pattern
		.compile("-?(?:0(?!\\.0000)|[1-9]\\d{0,5}+)(?:\\.\\d++(?<!0))?");

	private final byte[] hashed;

	/** The value as sops prints it; null if that equals the hashed bytes. */
	private final @Nullable String printed;

	private PlaintextValue(byte[] hashed, @Nullable String printed) {
		this.hashed = hashed;
		this.printed = printed;
	}

	/** Infers the type of an unencrypted value, as sops does. */
	static PlaintextValue ofClear(Scalar scalar, SopsFormat format) {
		if (scalar.style() == Style.BINARY) {
			return new PlaintextValue(TreeFlattener.binary(scalar), null);
		}
		if (scalar.style() == Style.NULL) {
			return text("");
		}
		PlaintextValue typed = (scalar.style() == Style.BARE) ? typed(scalar.text(), format) : null;
		return (typed != null) ? typed : text(scalar.text());
	}

	/** Converts a decrypted value; returns null if it is not of its declared type. */
	static @Nullable PlaintextValue ofDecrypted(byte[] bytes, String type, SopsFormat format) {
		if (type.equals("str") || type.equals("bytes")) {
			return new PlaintextValue(bytes, null);
		}
		String text = new String(bytes, StandardCharsets.UTF_8);
		try {
			return switch (type) {
				case "int" -> text(Long.toString(Long.parseLong(text)));
				case "float" -> isShortestAlready(text) ? new PlaintextValue(bytes, text)
						: number(Double.parseDouble(text.replace("Inf", "Infinity")), format);
				case "bool" ->
					text.equalsIgnoreCase("true") ? bool(true) : text.equalsIgnoreCase("false") ? bool(false) : null;
				case "time" -> text(GoTime.format(OffsetDateTime.parse(text)));
				default -> null;
			};
		}
		catch (NumberFormatException | DateTimeException ex) {
			return null;
		}
	}

	void addTo(MessageDigest mac) {
		mac.update(this.hashed);
	}

	Entry entry() {
		String text = (this.printed != null) ? this.printed : new String(this.hashed, StandardCharsets.UTF_8);
		boolean maybeBinary = this.printed == null && text.indexOf('\uFFFD') >= 0;
		return maybeBinary ? Entry.of("", this.hashed) : Entry.of("", text).asLiteral();
	}

	private static @Nullable PlaintextValue typed(String text, SopsFormat format) {
		return switch (text) {
			case "true", "True", "TRUE" -> bool(true);
			case "false", "False", "FALSE" -> bool(false);
			case ".inf", ".Inf", ".INF", "+.inf", "+.Inf", "+.INF" -> number(Double.POSITIVE_INFINITY, format);
			case "-.inf", "-.Inf", "-.INF" -> number(Double.NEGATIVE_INFINITY, format);
			case ".nan", ".NaN", ".NAN" -> number(Double.NaN, format);
			default -> (!text.isEmpty() && text.charAt(0) <= '9') ? timeOrNumber(text, format) : null;
		};
	}

	private static @Nullable PlaintextValue timeOrNumber(String text, SopsFormat format) {
		OffsetDateTime time = GoTime.parse(text);
		if (time != null) {
			return text(GoTime.format(time));
		}
		String digits = text.replace("_", "");
		Long integer = integer(digits);
		if (integer != null) {
			return text(integer.toString());
		}
		double value = FLOAT.matcher(digits).matches() ? Double.parseDouble(digits) : Double.NaN;
		return Double.isFinite(value) ? number(value, format) : null;
	}

	private static @Nullable Long integer(String text) {
		Matcher integer = INTEGER.matcher(text);
		if (!integer.matches()) {
			return null;
		}
		int group = 2;
		while (integer.group(group) == null) {
			group++;
		}
		try {
			return Long.parseLong(integer.group(1) + integer.group(group), List.of(16, 8, 2, 10).get(group - 2));
		}
		catch (NumberFormatException ex) {
			return null;
		}
	}

	// A double keeps 15 digits, and no format prints this range with an exponent.
	private static boolean isShortestAlready(String text) {
		return text.length() <= 15 && EVERYDAY_FLOAT.matcher(text).matches();
	}

	private static PlaintextValue number(double value, SopsFormat format) {
		if (!Double.isFinite(value)) {
			return Double.isNaN(value) ? spelled("NaN", ".nan")
					: (value > 0) ? spelled("+Inf", ".inf") : spelled("-Inf", "-.inf");
		}
		String sign = (Math.copySign(1, value) < 0) ? "-" : "";
		BigDecimal decimal = shortest(Math.abs(value));
		String plain = sign + decimal.toPlainString();
		int exponent = decimal.precision() - decimal.scale() - 1;
		boolean yaml = format == SopsFormat.YAML;
		if (exponent >= (yaml ? -4 : -6) && exponent < (yaml ? 6 : 21)) {
			return text(plain);
		}
		return spelled(plain, sign + decimal.scaleByPowerOfTen(-exponent).toPlainString()
				+ String.format(Locale.ROOT, yaml ? "e%+03d" : "e%+d", exponent));
	}

	// Before Java 19, Double.toString does not always give the fewest digits.
	private static BigDecimal shortest(double value) {
		BigDecimal exact = new BigDecimal(value);
		for (int digits = 1;; digits++) {
			// At a power of two, rounding up may round-trip when the nearest does not.
			for (RoundingMode mode : List.of(RoundingMode.HALF_EVEN, RoundingMode.UP)) {
				BigDecimal rounded = exact.round(new MathContext(digits, mode));
				if (Double.parseDouble(rounded.toString()) == value) {
					return rounded.stripTrailingZeros();
				}
			}
		}
	}

	private static PlaintextValue bool(boolean value) {
		return value ? spelled("True", "true") : spelled("False", "false");
	}

	private static PlaintextValue text(String text) {
		return spelled(text, text);
	}

	private static PlaintextValue spelled(String hashed, String printed) {
		return new PlaintextValue(hashed.getBytes(StandardCharsets.UTF_8), printed);
	}

}
