package dev.layeredconfig.internal.key;

import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

import org.jspecify.annotations.Nullable;

/**
 * A key that may hold a secret: {@code password:hunter2}, where a space is missing, or a
 * line of a PEM block in a properties file. Give it the source's own spelling, since
 * Boot's names drop the colon.
 *
 * @param shown the key as it may be printed
 */
public record MalformedKey(String shown, Kind kind) {

	private static final String MASK = "******";

	private static final Pattern SEPARATOR = Pattern.compile("[:=\\s\\p{Z}]");

	private static final Pattern LONG_RUN = Pattern.compile("AGE-SECRET-KEY-|[A-Za-z0-9+/]{32,}");

	/** Returns a key as it may be printed. */
	public static String mask(String name) {
		MalformedKey malformed = of(name, Set.of());
		return (malformed != null) ? malformed.shown() : name;
	}

	/**
	 * Returns null for a key that can be printed whole.
	 * @param neighbours the keys of its source, which give away a PEM block's short line
	 */
	public static @Nullable MalformedKey of(String name, Set<String> neighbours) {
		if (name.startsWith("-----")
				|| (neighbours.contains("-----END") && name.matches("[A-Za-z0-9+/]+") && !name.matches("[a-z]+"))) {
			return new MalformedKey(MASK, Kind.KEY_MATERIAL);
		}
		Matcher separator = SEPARATOR.matcher(name);
		String head = separator.find() ? name.substring(0, separator.start()) : name;
		MatchResult material = LONG_RUN.matcher(head)
			.results()
			.filter((run) -> isKeyMaterial(run.group()))
			.findFirst()
			.orElse(null);
		if (material != null) {
			return new MalformedKey(head.substring(0, material.start()) + MASK, Kind.KEY_MATERIAL);
		}
		if (head.length() == name.length()) {
			return null;
		}
		String shown = head + separator.group().replaceAll("[^:=]", " ") + MASK;
		if (head.lastIndexOf('[') <= head.lastIndexOf(']')) {
			return new MalformedKey(shown, Kind.JOINED_VALUE);
		}
		// A key in brackets, such as [GET /orders], is meant as it is written.
		return head.matches("(?i).*\\[[^\\[]*(pass|pwd|secret|token|key)[^\\[]*")
				? new MalformedKey(shown + "]", Kind.MAP_KEY) : null;
	}

	/**
	 * A long name in camel case has mixed case too, but it is shorter and has few digits.
	 */
	private static boolean isKeyMaterial(String run) {
		return run.startsWith("AGE-") || (run.matches(".*[a-z].*") && run.matches(".*[A-Z].*")
				&& (run.length() >= 64 || run.replaceAll("[^0-9+]", "").length() > 2));
	}

	/** Names the likely slip, and its fix. */
	public String advice() {
		return (this.kind == Kind.KEY_MATERIAL)
				? "it looks like a line of a key or certificate; end each line of such a value with \\n\\, or read it from a file"
				: "its value seems to have become part of the key; write 'key: value' in YAML, with the space, and key=value elsewhere";
	}

	public enum Kind {

		/**
		 * A colon, an equals sign or white space is followed by what may be the value.
		 */
		JOINED_VALUE,

		/** The same inside brackets, after a word such as "password". */
		MAP_KEY,

		/** It looks like part of a private key. */
		KEY_MATERIAL

	}

}
