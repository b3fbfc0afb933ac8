package dev.layeredconfig.internal.format;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;

import dev.layeredconfig.internal.format.TreeNode.Mapping;
import dev.layeredconfig.internal.format.TreeNode.Member;
import dev.layeredconfig.internal.format.TreeNode.Scalar;
import dev.layeredconfig.internal.format.TreeNode.Style;
import dev.layeredconfig.spi.Limits;

/**
 * Parses INI text into a tree with one map per section.
 */
public final class IniTreeParser {

	private static final String DEFAULT = "DEFAULT";

	private static final String TRIPLE = "\"\"\"";

	/** What no one would take for a part of a value, unlike a URL or {@code a>=1}. */
	private static final Pattern CLEARLY_A_KEY = Pattern.compile("(\"[^\"]++\"|[^\"=:<>!~?]++)\\s*+(=(?!=)|:(\\s|$))");

	/** A key with a value after a colon and no space, as in {@code port:80}. */
	private static final Pattern TIGHT_COLON = Pattern.compile("[^\"=:<>!~?]++:(?!//)\\S");

	private static final String SEVERAL_LINES = "put a value of several lines in triple double quotes";

	private final String text;

	private final Iterator<String> lines;

	private final Dialect dialect;

	private final Consumer<String> warnings;

	private int line;

	private IniTreeParser(String text, Dialect dialect, Consumer<String> warnings) {
		this.warnings = warnings;
		this.text = text;
		this.lines = text.lines().iterator();
		this.dialect = dialect;
	}

	/** Returns the sections in order. Keys before any header go in {@code DEFAULT}. */
	public static Mapping parse(String text, Dialect dialect, Limits limits) {
		return parse(text, dialect, limits, SyntaxErrors.NO_WARNINGS);
	}

	/** Also gives warnings, each of which starts with a line's number. */
	static Mapping parse(String text, Dialect dialect, Limits limits, Consumer<String> warnings) {
		return new IniTreeParser(text, dialect, warnings).sections(new TreeSizeCounter(limits));
	}

	/** Moves the keys of {@code DEFAULT} to the top level, and drops empty sections. */
	public static Mapping withBareDefaults(Mapping sections) {
		List<Member> members = new ArrayList<>();
		for (Member section : sections.members()) {
			if (section.value() instanceof Mapping keys && !keys.members().isEmpty()) {
				members.addAll(section.key().equals(DEFAULT) ? keys.members() : List.of(section));
			}
		}
		return new Mapping(members, 1);
	}

	private Mapping sections(TreeSizeCounter counter) {
		List<Member> sections = new ArrayList<>();
		String name = DEFAULT;
		Map<String, Scalar> keys = new LinkedHashMap<>();
		int keyIndent = 0;
		String above = "";
		while (this.lines.hasNext()) {
			String whole = next();
			String content = whole.stripLeading();
			int indent = whole.length() - content.length();
			if (this.dialect == Dialect.PLAIN && !isBlankOrComment(content)) {
				if (!keys.isEmpty() && indent > keyIndent) {
					reportContinuation(content, above);
				}
				keyIndent = indent;
				above = content;
			}
			if (content.startsWith("[")) {
				sections.add(section(name, keys));
				name = sectionName(content);
				keys = new LinkedHashMap<>();
				counter.addCollection(1);
			}
			else if (!isBlankOrComment(content)) {
				pair(content, keys);
				counter.addValues(1);
			}
		}
		sections.add(section(name, keys));
		return new Mapping(sections, 1);
	}

	/**
	 * Python's configparser joins a line to the value above it if it is indented more.
	 */
	private void reportContinuation(String content, String above) {
		boolean writtenLikeAbove = TIGHT_COLON.matcher(content).lookingAt() && TIGHT_COLON.matcher(above).lookingAt();
		if (!content.startsWith("[") && !writtenLikeAbove && !CLEARLY_A_KEY.matcher(content).lookingAt()) {
			throw SyntaxErrors.error(this.text, this.line, "is indented as if it continued the value above it; "
					+ SEVERAL_LINES + ", or indent a key like the one before");
		}
		this.warnings.accept(this.line + " is indented more than the key above it, but does not continue its value; "
				+ SEVERAL_LINES + ", or indent both lines alike");
	}

	private static Member section(String name, Map<String, Scalar> keys) {
		List<Member> members = new ArrayList<>();
		keys.forEach((key, value) -> members.add(new Member(key, value, false)));
		return new Member(name, new Mapping(members, 1), false);
	}

	private String sectionName(String content) {
		String header = (this.dialect == Dialect.PLAIN) ? withoutComment(content) : content;
		int end = header.lastIndexOf(']');
		if (end < 0 || header.substring(1, end).isBlank() || !isBlankOrComment(header.substring(end + 1).strip())) {
			throw SyntaxErrors.error(this.text, this.line,
					"is not a section header; write [name] on a line of its own");
		}
		String name = header.substring(1, end);
		return (this.dialect == Dialect.PLAIN) ? name.strip() : name;
	}

	private void pair(String content, Map<String, Scalar> keys) {
		int start = this.line;
		String quote = content.startsWith(TRIPLE) ? TRIPLE
				: (content.charAt(0) == '`' || content.charAt(0) == '"') ? content.substring(0, 1) : "";
		int close = content.indexOf(quote, quote.length());
		int separator = Math.max(close, 0);
		while (separator < content.length() && "=:".indexOf(content.charAt(separator)) < 0) {
			separator++;
		}
		if (close < 0 || separator == 0 || separator == content.length()
				|| (this.dialect == Dialect.PLAIN && isStrayText(content, quote, close, separator))) {
			throw SyntaxErrors.error(this.text, start,
					"is not 'key = value', a [section] or a comment; " + SEVERAL_LINES);
		}
		String key = content.substring(quote.length(), quote.isEmpty() ? separator : close).strip();
		Scalar value = new Scalar(value(content.substring(separator + 1).stripLeading()), Style.TEXT, start);
		Scalar first = keys.put(key, value);
		if (this.dialect == Dialect.PLAIN) {
			SyntaxErrors.refuseLookalikeKey(key, start);
			if (first != null) {
				throw SyntaxErrors.duplicateKey(start, first.line());
			}
		}
	}

	/** Finds a URL on a line of its own, and text between a quoted key and its sign. */
	private static boolean isStrayText(String content, String quote, int close, int separator) {
		return content.startsWith("://", separator)
				|| (!quote.isEmpty() && !content.substring(close + quote.length(), separator).isBlank());
	}

	private String value(String rest) {
		if (rest.startsWith(TRIPLE)) {
			return verbatim(rest, TRIPLE);
		}
		if (this.dialect == Dialect.SOPS) {
			return rest.startsWith("`") ? verbatim(rest, "`") : sopsValue(rest.strip());
		}
		if (rest.startsWith("\"") || rest.startsWith("'")) {
			int close = rest.indexOf(rest.charAt(0), 1);
			if (close > 0 && isBlankOrComment(rest.substring(close + 1).strip())) {
				return rest.substring(1, close);
			}
		}
		String value = withoutComment(rest).strip();
		SyntaxErrors.refuseLookalikeValue(value, this.line);
		return value;
	}

	private String sopsValue(String rest) {
		if (rest.endsWith("\\")) {
			StringBuilder joined = new StringBuilder();
			String part = rest;
			while (part.endsWith("\\")) {
				joined.append(part, 0, part.length() - 1);
				part = this.lines.hasNext() ? next().strip() : "";
			}
			return joined.append(part).toString();
		}
		String value = withoutComment(rest).strip();
		boolean quoted = (value.startsWith("\"") || value.startsWith("'")) && value.length() > 1
				&& value.indexOf(value.charAt(0), 1) == value.length() - 1;
		return quoted ? value.substring(1, value.length() - 1) : value;
	}

	private String verbatim(String rest, String quote) {
		int start = this.line;
		StringBuilder value = new StringBuilder();
		String part = rest.substring(quote.length());
		while (!part.contains(quote)) {
			if (!this.lines.hasNext()) {
				throw SyntaxErrors.error(start, "a quoted value never ends; close it with " + quote);
			}
			value.append(part).append('\n');
			part = next();
		}
		int end = part.lastIndexOf(quote);
		if (this.dialect == Dialect.PLAIN && !isBlankOrComment(part.substring(end + quote.length()).strip())) {
			throw SyntaxErrors.error(this.text, this.line,
					"text follows the triple quotes that end a value; move it inside them");
		}
		return value.append(part, 0, end).toString();
	}

	private String withoutComment(String rest) {
		for (int i = 0; i < rest.length(); i++) {
			if (isCommentSign(rest.charAt(i))
					&& (this.dialect == Dialect.SOPS || (i > 0 && Character.isWhitespace(rest.charAt(i - 1))))) {
				return rest.substring(0, i);
			}
		}
		return rest;
	}

	private static boolean isBlankOrComment(String stripped) {
		return stripped.isEmpty() || isCommentSign(stripped.charAt(0));
	}

	private static boolean isCommentSign(char character) {
		return character == '#' || character == ';';
	}

	private String next() {
		this.line++;
		return this.lines.next();
	}

	/** The parsing rules to use, since INI has no standard. */
	public enum Dialect {

		/** Reads {@code a#b} and {@code C:\} literally, and refuses repeated keys. */
		PLAIN,

		/** Parses exactly as sops does; otherwise the MAC would not match. */
		SOPS

	}

}
