package dev.layeredconfig.internal.sops.write;

import java.util.HexFormat;
import java.util.regex.Pattern;

/**
 * Spells keys and strings so that sops and YAML 1.1 parsers read them back as strings.
 */
final class Quoting {

	private static final Pattern PLAIN_KEY = Pattern
		.compile("(?!(?i:true|false|null|yes|no|on|off|y|n)$)[A-Za-z_][\\w./-]*+");

	private Quoting() {
	}

	static String yamlKey(String key) {
		return PLAIN_KEY.matcher(key).matches() ? key : quoted(key);
	}

	/** Returns a string in double quotes, which is valid in JSON and in YAML. */
	static String quoted(String text) {
		StringBuilder quoted = new StringBuilder("\"");
		for (int i = 0; i < text.length(); i++) {
			char character = text.charAt(i);
			if (character == '"' || character == '\\') {
				quoted.append('\\').append(character);
			}
			else if (character == '\n') {
				quoted.append("\\n");
			}
			else if (Character.isISOControl(character) || "\u2028\u2029\uFEFF\uFFFE\uFFFF".indexOf(character) >= 0) {
				quoted.append("\\u").append(HexFormat.of().toHexDigits(character));
			}
			else {
				quoted.append(character);
			}
		}
		return quoted.append('"').toString();
	}

}
