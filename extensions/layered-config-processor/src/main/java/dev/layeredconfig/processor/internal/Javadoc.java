package dev.layeredconfig.processor.internal;

import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

import org.jspecify.annotations.Nullable;

/**
 * Takes a description out of a Javadoc comment, as one line of plain text.
 */
final class Javadoc {

	// An inline tag, whose text may hold one level of braces; an HTML tag; or an entity.
	private static final Pattern MARKUP = Pattern
		.compile("\\{@(\\w+) ?((?:[^{}]++|\\{[^{}]*+})*+)}|</?([a-zA-Z]\\w*)(?: [^<>]*)?/?>|&(#?\\w+);");

	private static final Pattern LINK = Pattern.compile("([^ (]+(?:\\([^)]*\\))?) ?(.*)");

	private static final Set<String> BREAKS = Set.of("p", "br", "li", "ul", "ol", "pre");

	private static final Map<String, String> ENTITIES = Map.of("lt", "<", "gt", ">", "amp", "&", "quot", "\"", "apos",
			"'", "nbsp", " ");

	private Javadoc() {
	}

	/** Gives the text of a {@code @param}, or of KDoc's {@code @property}. */
	static @Nullable String param(String comment, String name) {
		return block(comment, "^\\s*@(?:param|property)\\s+" + Pattern.quote(name) + "(?!\\S)");
	}

	/**
	 * Gives the text before the tags, or else a getter's {@code @return} or a setter's
	 * {@code @param}.
	 */
	static @Nullable String summary(String comment) {
		String text = block(comment, "\\A");
		return (text != null) ? text : block(comment, "^\\s*@(?:return|param\\s+\\S+)(?!\\S)");
	}

	private static @Nullable String block(String comment, String start) {
		Matcher block = Pattern.compile(start + "(.*?)(?=^\\s*@\\w|\\z)", Pattern.DOTALL | Pattern.MULTILINE)
			.matcher(comment);
		if (!block.find()) {
			return null;
		}
		String text = oneLine(MARKUP.matcher(oneLine(block.group(1)))
			.replaceAll((markup) -> Matcher.quoteReplacement(plain(markup))));
		return text.isEmpty() ? null : text;
	}

	private static String plain(MatchResult markup) {
		if (markup.group(1) != null) {
			return markup.group(1).startsWith("link") ? label(markup.group(2)) : markup.group(2);
		}
		if (markup.group(3) != null) {
			return BREAKS.contains(markup.group(3).toLowerCase(Locale.ROOT)) ? " " : "";
		}
		String entity = markup.group(4);
		return entity.matches("#(\\d{1,6}|x\\p{XDigit}{1,5})")
				? Character.toString(Integer.decode(entity.replaceFirst("^#0*(?=\\d)", "").replace("#x", "0x")))
				: ENTITIES.getOrDefault(entity, markup.group());
	}

	private static String label(String link) {
		Matcher parts = LINK.matcher(link.strip());
		if (!parts.matches()) {
			return link;
		}
		return parts.group(2).isEmpty() ? parts.group(1).replaceFirst("^#", "").replace('#', '.') : parts.group(2);
	}

	private static String oneLine(String text) {
		return text.replaceAll("\\s+", " ").strip();
	}

}
