package dev.layeredconfig.internal.source;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

import dev.layeredconfig.internal.format.SyntaxErrors;
import dev.layeredconfig.internal.source.DotenvFile.Assignment;

/**
 * Rewrites the default dialect's variables as Spring placeholders: {@code ${A:-b}}
 * becomes {@code ${A:b}}. Placeholders carry origins and secrecy along, so a value is
 * inlined only where a placeholder would give another result, as in {@code A=${A},b}.
 */
final class DotenvExpander {

	private static final Pattern VARIABLE = Pattern.compile("([\\p{L}\\p{Nd}_]++)(:?[-+?]|\\z)");

	private static final Pattern UPPER_CASE = Pattern.compile("[A-Z_][A-Z0-9_]*+");

	/** What follows the first dash in {@code ${DB-HOST}}, or in {@code ${LEVEL-info}}. */
	private static final Pattern WORD = Pattern.compile("[A-Za-z][\\w.-]*+");

	/** As in {@code ${API-KEY:none}}, but not in {@code ${ADDRESS-localhost:80}}. */
	private static final Pattern KEY_AND_DEFAULT = Pattern.compile("\\w++-[A-Z][\\w.-]++:");

	private final DotenvFile file;

	private final Map<String, Integer> lastLines = new HashMap<>();

	DotenvExpander(DotenvFile file) {
		this.file = file;
	}

	void assignAll(List<Assignment> assignments) {
		assignments.forEach((assignment) -> this.lastLines.put(assignment.name(), assignment.line()));
		for (Assignment assignment : assignments) {
			this.file.assign(assignment, assignment.literal() ? DotenvValue.literal(assignment.value())
					: expand(assignment, 0, assignment.value().length(), 1), assignment.literal());
		}
	}

	private DotenvValue expand(Assignment within, int start, int end, int depth) {
		this.file.limits().checkDepth(depth);
		String text = within.value();
		DotenvValue.Builder value = new DotenvValue.Builder();
		int done = start;
		for (int open = start; open < end - 1; open++) {
			if (text.startsWith("${", open)) {
				int close = closingBrace(within, open, end);
				value.add(text.substring(done, open));
				value.add(placeholder(within, open + 2, close, depth));
				done = close + 1;
				open = close;
			}
		}
		value.add(text.substring(done, end));
		return value.build();
	}

	private DotenvValue placeholder(Assignment within, int start, int end, int depth) {
		Matcher variable = VARIABLE.matcher(within.value()).region(start, end);
		if (!variable.lookingAt() || (variable.group(2).equals("-")
				&& isKeyWithDash(variable.group(1), within.value().substring(start, end)))) {
			DotenvValue inner = expand(within, start, end, depth + 1);
			return DotenvValue.placeholder(inner.template(), false).secretIf(inner.secret());
		}
		String name = variable.group(1);
		String operator = variable.group(2);
		DotenvValue known = this.file.lookUp(name);
		boolean missing = known == null || (operator.startsWith(":") && known.empty());
		if (operator.endsWith("?") && missing) {
			throw DotenvFile.demandedButUnset(within.line(), operator);
		}
		if (operator.endsWith("+")) {
			return missing ? DotenvValue.EMPTY : expand(within, variable.end(), end, depth + 1);
		}
		boolean fallsBack = operator.endsWith("-");
		boolean redefined = this.file.isAssigned(name) && this.file.inProcess(name) == null
				&& this.lastLines.getOrDefault(name, 0) > within.line();
		if (name.equals(within.name()) || redefined || (fallsBack && known != null && missing)) {
			if (known == null && !fallsBack) {
				this.file.warn(within.line(),
						"uses its own name, which no variable, earlier line or earlier dotenv "
								+ "layer sets, so that part is empty; list files that build on each other under "
								+ "layered-config.layers, or write ${NAME:-} if it is intended");
			}
			return (fallsBack && missing) ? expand(within, variable.end(), end, depth + 1)
					: this.file.copy((known != null) ? known : DotenvValue.EMPTY);
		}
		boolean empty = known != null && known.empty();
		if (!fallsBack) {
			return DotenvValue.placeholder(name, empty);
		}
		DotenvValue fallback = expand(within, variable.end(), end, depth + 1);
		String inner = name + ":" + fallback.template();
		if (operator.equals("-") && WORD.matcher(within.value()).region(variable.end(), end).matches()) {
			// Only the whole stack knows whether some source has a key of this name.
			inner = within.value().substring(start, end) + ":${" + inner + "}";
		}
		return DotenvValue.placeholder(inner, missing ? fallback.empty() : empty).secretIf(fallback.secret());
	}

	/**
	 * Tells {@code ${pool-size}} and {@code ${aws-sm@db}} from {@code ${PORT-80}}, where
	 * the dash starts a default.
	 */
	private boolean isKeyWithDash(String beforeDash, String inner) {
		String key = inner.split(":", 2)[0];
		return !UPPER_CASE.matcher(beforeDash).matches() || KEY_AND_DEFAULT.matcher(inner).lookingAt()
				|| this.lastLines.containsKey(key) || this.file.lookUp(key) != null;
	}

	private static int closingBrace(Assignment within, int open, int end) {
		String text = within.value();
		int level = 0;
		for (int i = open + 1; i < end; i++) {
			level += (text.charAt(i) == '{') ? 1 : (text.charAt(i) == '}') ? -1 : 0;
			if (level == 0) {
				return i;
			}
		}
		throw SyntaxErrors.error(within.line(), "a ${ is never closed; add the }, or put the value in single quotes");
	}

}
