package dev.layeredconfig.internal.source;

import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

import dev.layeredconfig.Problem;
import dev.layeredconfig.internal.format.Format;
import dev.layeredconfig.spi.Entry;
import dev.layeredconfig.spi.LoadContext;
import dev.layeredconfig.spi.SourceException;

import org.springframework.util.ClassUtils;
import org.springframework.util.StringUtils;

/**
 * Checks and decodes a variable by its type suffix: {@code PORT__I} must be an integer.
 */
final class TypedVariableDecoder {

	private static final Pattern INTEGER = Pattern.compile("[+-]?\\d+");

	private static final Pattern FLOAT = Pattern.compile("[+-]?(\\d+(\\.\\d*)?|\\.\\d+)([eE][+-]?\\d+)?");

	private TypedVariableDecoder() {
	}

	static List<Entry> decode(String name, String text, LoadContext context) {
		int cut = name.lastIndexOf("__");
		if (cut <= 0) {
			return List.of(Entry.of(name, text));
		}
		String key = name.substring(0, cut);
		String type = name.substring(cut + 2).toUpperCase(Locale.ROOT);
		String word = text.strip();
		return switch (type) {
			case "S", "A", "C" -> List.of(Entry.of(key, text));
			case "I" -> checked(key, word, INTEGER.matcher(word).matches(), "a whole number");
			case "F" -> checked(key, word, FLOAT.matcher(word).matches(), "a number with a decimal point");
			case "B" ->
				checked(key, word, word.equalsIgnoreCase("true") || word.equalsIgnoreCase("false"), "true or false");
			case "M" ->
				checked(key, word, ClassUtils.isPresent(word, context.classLoader()), "a class on the class path");
			case "J" -> json(key, text, context);
			case "B64" -> List.of(Entry.of(key, base64(word)));
			case "PEM" -> pem(key, text.replace("\\n", "\n"));
			case "G", "T" -> throw new SourceException(Problem.Kind.UNSUPPORTED,
					"ends in __" + type + ", which holds an Erlang term; write the value as JSON under __J");
			default -> List.of(Entry.of(name, text));
		};
	}

	private static List<Entry> checked(String key, String text, boolean valid, String expected) {
		if (!valid) {
			throw new SourceException(Problem.Kind.INVALID, "must be " + expected);
		}
		return List.of(Entry.of(key, text).asLiteral());
	}

	private static List<Entry> json(String key, String text, LoadContext context) {
		// Wrapping in an object handles lists, scalars and empty objects alike.
		byte[] document = ("{\"v\":" + text + "}").getBytes(StandardCharsets.UTF_8);
		try {
			List<Entry> entries = Format.JSON.parse("", document, context.limits(),
					(warning) -> context.notice("the JSON in " + key + " sets a key twice; remove one of the two"));
			if (entries.stream().allMatch((entry) -> entry.key().matches("(?s)v([.\\[].*)?"))) {
				return entries.stream().map((entry) -> entry.withKey(key + entry.key().substring(1))).toList();
			}
			throw new SourceException(Problem.Kind.MALFORMED, "text follows the value");
		}
		catch (SourceException ex) {
			throw new SourceException(ex.kind(), "must be JSON: " + ex.getMessage());
		}
	}

	private static byte[] base64(String text) {
		try {
			return Base64.getDecoder().decode(StringUtils.trimAllWhitespace(text));
		}
		catch (IllegalArgumentException ex) {
			throw new SourceException(Problem.Kind.INVALID, "must be Base64");
		}
	}

	private static List<Entry> pem(String key, String text) {
		int begin = text.indexOf("-----BEGIN ");
		List<Entry> entries = checked(key, text, begin >= 0 && text.indexOf("-----END ") > begin,
				"PEM, from -----BEGIN to -----END");
		return text.contains("PRIVATE KEY-----") ? List.of(entries.get(0).asSecret()) : entries;
	}

}
