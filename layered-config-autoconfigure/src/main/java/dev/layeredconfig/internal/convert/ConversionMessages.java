package dev.layeredconfig.internal.convert;

import java.util.Locale;
import java.util.Map;

import dev.layeredconfig.internal.key.Spelling;
import org.jspecify.annotations.Nullable;

import org.springframework.core.ResolvableType;
import org.springframework.core.convert.ConverterNotFoundException;
import org.springframework.util.ClassUtils;
import org.springframework.util.StringUtils;

/**
 * Words a failed conversion by saying what the type expects.
 */
public final class ConversionMessages {

	private ConversionMessages() {
	}

	/**
	 * Words a failed conversion.
	 * @param reason what the converter said, or null if the value is secret
	 */
	public static String notConvertible(ResolvableType target, String text, @Nullable String reason, Throwable cause) {
		Class<?> type = ClassUtils.resolvePrimitiveIfNecessary(target.toClass());
		String expected = expected(type);
		if (text.matches("(tcp|udp|sctp)://.*:\\d+") && expected != null) {
			return "must be " + expected
					+ ", but holds a Kubernetes service link, which a Service of the same name sets; "
					+ "set enableServiceLinks: false in the pod, or use layered-config.env-prefix";
		}
		if (expected != null) {
			return "must be " + expected + ((reason != null) ? hint(text, type) : "");
		}
		if (cause instanceof ConverterNotFoundException missing) {
			Class<?> given = (missing.getSourceType() != null) ? missing.getSourceType().getObjectType() : String.class;
			return type.isRecord() || Map.class.isAssignableFrom(type)
					? "is a section; set the keys below it, or give a JSON object"
					: (given == Boolean.class || Number.class.isAssignableFrom(given))
							? "is read as a number or boolean, which does not convert to " + type.getSimpleName()
									+ "; put it in quotes"
							: "cannot be made from text; add a @ConfigurationPropertiesBinding converter for "
									+ type.getSimpleName();
		}
		if (cause instanceof ClassNotFoundException) {
			return "must name a class on the class path";
		}
		return "is not a valid " + target.toString().replaceAll("[a-z][\\w]*\\.", "")
				+ (StringUtils.hasText(reason) ? ": " + reason : "");
	}

	/** Describes the values of a common type, or returns null for any other. */
	public static @Nullable String expected(Class<?> type) {
		if (type.isEnum()) {
			return "one of " + String.join(", ", Spelling.constants(type));
		}
		return switch (type.getSimpleName()) {
			case "Integer" -> "a whole number (int)";
			case "Long", "Short", "Byte", "BigInteger" ->
				"a whole number (" + type.getSimpleName().toLowerCase(Locale.ROOT) + ")";
			case "Double", "Float", "BigDecimal" -> "a number, such as 0.5";
			case "Boolean" -> "true or false";
			case "Duration" -> "a duration, such as 30s, 5m or PT1H";
			case "Timeout" -> "a duration of zero or more, such as 30s, or infinite";
			case "DataSize" -> "a size, such as 512KB or 10MB";
			default -> null;
		};
	}

	private static String hint(String text, Class<?> type) {
		if (text.chars().anyMatch((c) -> "\u2018\u2019\u201c\u201d\u201e".indexOf(c) >= 0)) {
			return "; it has typographic quotes, which count as part of the value";
		}
		if (Number.class.isAssignableFrom(type) && text.matches("\\s*[+-]?[\\d.]*,[\\d,.]+\\s*")) {
			return "; write a point for a decimal comma, and no separator between thousands";
		}
		return (!text.equals(text.strip()) || text.indexOf('\u00a0') >= 0) ? "; it has stray white space" : "";
	}

}
