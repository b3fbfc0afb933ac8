package dev.layeredconfig.internal.source;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.internal.format.Literals;
import dev.layeredconfig.internal.format.SyntaxErrors;
import dev.layeredconfig.internal.source.DotenvParser.Assignment;
import dev.layeredconfig.spi.Entry;
import dev.layeredconfig.spi.Limits;
import dev.layeredconfig.spi.SourceException;
import org.jspecify.annotations.Nullable;

/**
 * Rewrites Docker Compose variables as Spring placeholders: {@code ${A:-b}} becomes
 * {@code ${A:b}}. Placeholders carry origins and secrecy along, so a value is inlined
 * only where a placeholder would give another result, as in {@code A=${A},b}.
 */
final class DotenvExpander {

	private final Map<String, String> variables;

	private final Limits limits;

	private final Map<String, Expansion> assigned = new HashMap<>();

	private final Map<String, Integer> lastLines = new HashMap<>();

	private long substituted;

	DotenvExpander(Map<String, String> variables, Limits limits) {
		this.variables = variables;
		this.limits = limits;
	}

	List<Entry> entries(String file, List<Assignment> assignments) {
		assignments.forEach((assignment) -> this.lastLines.put(assignment.name(), assignment.line()));
		Map<String, Entry> entries = new LinkedHashMap<>();
		for (Assignment assignment : assignments) {
			String name = assignment.name();
			Expansion value = assignment.literal() ? Expansion.of(assignment.value())
					: expand(assignment.value(), 0, assignment.value().length(), assignment, 1);
			this.assigned.put(name, value);
			Entry entry = assignment.literal() ? Entry.of(name, assignment.value()).asLiteral()
					: Entry.of(name, value.template());
			entries.remove(name);
			entries.put(name, entry.asVariable().at(file + ":" + assignment.line()));
		}
		return List.copyOf(entries.values());
	}

	private Expansion expand(String text, int start, int end, Assignment within, int depth) {
		this.limits.checkDepth(depth);
		StringBuilder template = new StringBuilder();
		boolean empty = true;
		int done = start;
		for (int open = start; open < end - 1; open++) {
			if (text.startsWith("${", open)) {
				int close = closingBrace(text, open, end, within);
				Expansion value = placeholder(text, open + 2, close, within, depth);
				append(template, text.substring(done, open));
				append(template, value.template());
				empty &= open == done && value.empty();
				done = close + 1;
				open = close;
			}
		}
		append(template, text.substring(done, end));
		return new Expansion(template.toString(), empty && done == end);
	}

	private Expansion placeholder(String text, int start, int end, Assignment within, int depth) {
		int nameEnd = start;
		while (nameEnd < end && (Character.isLetterOrDigit(text.charAt(nameEnd)) || text.charAt(nameEnd) == '_')) {
			nameEnd++;
		}
		String name = text.substring(start, nameEnd);
		String operator = text.substring(nameEnd, Math.min(nameEnd + 2, end));
		if (name.isEmpty() || !List.of("", ":-", ":+", ":?").contains(operator)) {
			return new Expansion("${" + expand(text, start, end, within, depth + 1).template() + "}", false);
		}
		String variable = this.variables.get(name);
		Expansion known = (variable != null) ? Expansion.of(variable) : this.assigned.get(name);
		boolean blank = known == null || known.empty();
		if (operator.equals(":?") && blank) {
			throw new SourceException(Kind.UNRESOLVED,
					"line " + within.line() + ": a variable that :? demands is unset or empty; set it");
		}
		Expansion word = expand(text, nameEnd + operator.length(), end, within, depth + 1);
		if (operator.equals(":+")) {
			return blank ? Expansion.of("") : word;
		}
		boolean fallsBack = operator.equals(":-");
		boolean redefined = variable == null && known != null && this.lastLines.getOrDefault(name, 0) > within.line();
		if (name.equals(within.name()) || redefined || (fallsBack && known != null && blank)) {
			return (fallsBack && blank) ? word : substitute(known);
		}
		return fallsBack ? new Expansion("${" + name + ":" + word.template() + "}", blank && word.empty())
				: new Expansion("${" + name + "}", known != null && blank);
	}

	private Expansion substitute(@Nullable Expansion value) {
		if (value == null) {
			return Expansion.of("");
		}
		this.substituted += value.template().length();
		this.limits.checkSize(this.substituted);
		return value;
	}

	private static int closingBrace(String text, int open, int end, Assignment within) {
		int level = 0;
		for (int i = open + 1; i < end; i++) {
			level += (text.charAt(i) == '{') ? 1 : (text.charAt(i) == '}') ? -1 : 0;
			if (level == 0) {
				return i;
			}
		}
		throw SyntaxErrors.error(within.line(), "a ${ is never closed; add the }, or put the value in single quotes");
	}

	/** Appends text without letting the join start or escape a placeholder. */
	private static void append(StringBuilder template, String piece) {
		int end = template.length();
		if (piece.startsWith("{") && end > 0 && template.charAt(end - 1) == '$') {
			template.setLength(end - 1);
			append(template, Literals.DOLLAR);
		}
		else if (piece.startsWith("${")) {
			int run = end;
			while (run > 0 && template.charAt(run - 1) == '\\') {
				run--;
			}
			template.replace(run, end, Literals.BACKSLASH.repeat(end - run));
		}
		template.append(piece);
	}

	/** Text with Spring placeholders, and whether it is known to resolve to nothing. */
	private record Expansion(String template, boolean empty) {

		static Expansion of(String literal) {
			return new Expansion(Literals.escape(literal), literal.isEmpty());
		}

	}

}
