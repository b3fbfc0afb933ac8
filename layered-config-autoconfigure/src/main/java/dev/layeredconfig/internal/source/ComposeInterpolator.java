package dev.layeredconfig.internal.source;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

import dev.layeredconfig.internal.format.SyntaxErrors;
import dev.layeredconfig.internal.source.DotenvFile.Assignment;

/**
 * Replaces variables as Docker Compose does: at once, and with nothing left for Spring.
 */
final class ComposeInterpolator {

	private static final Pattern NAME = Pattern.compile("[A-Za-z_]\\w*+");

	private static final Pattern BRACED = Pattern.compile("\\{(" + NAME + ")(:?[-+?]|(?=}))");

	private final DotenvFile file;

	ComposeInterpolator(DotenvFile file) {
		this.file = file;
	}

	void assignAll(List<Assignment> assignments) {
		for (Assignment assignment : assignments) {
			this.file.assign(assignment, assignment.literal() ? DotenvValue.literal(assignment.value())
					: interpolate(assignment.value(), assignment.line(), 1), true);
		}
	}

	private DotenvValue interpolate(String text, int line, int depth) {
		this.file.limits().checkDepth(depth);
		DotenvValue.Builder value = new DotenvValue.Builder();
		Matcher name = NAME.matcher(text);
		Matcher braced = BRACED.matcher(text);
		int done = 0;
		for (int dollar = text.indexOf('$'); dollar >= 0; dollar = text.indexOf('$', done)) {
			value.add(text.substring(done, dollar));
			int next = dollar + 1;
			if (text.startsWith("{", next)) {
				int close = braced.region(next, text.length()).lookingAt() ? closingBrace(text, braced.end()) : -1;
				if (close < 0) {
					throw SyntaxErrors.error(line, "has a ${ that Compose does not accept; close it, write $${ for "
							+ "text, or leave out dialect=compose to use placeholders and references");
				}
				value.add(variable(braced.group(1), braced.group(2), text.substring(braced.end(), close), line, depth));
				done = close + 1;
			}
			else if (name.region(next, text.length()).lookingAt()) {
				value.add(variable(name.group(), "", "", line, depth));
				done = name.end();
			}
			else {
				value.add("$");
				done = text.startsWith("$", next) ? next + 1 : next;
			}
		}
		value.add(text.substring(done));
		return value.build();
	}

	private DotenvValue variable(String name, String operator, String word, int line, int depth) {
		DotenvValue known = this.file.lookUp(name);
		boolean present = known != null && !(operator.startsWith(":") && known.empty());
		if (operator.endsWith("?") && !present) {
			throw DotenvFile.demandedButUnset(line, operator);
		}
		if (operator.endsWith(present ? "+" : "-")) {
			return interpolate(word, line, depth + 1);
		}
		if (known == null && operator.isEmpty()) {
			this.file.warn(line, "uses a variable that is not set, so that part is empty; set it, "
					+ "or write $$ for a dollar sign");
		}
		if (known == null) {
			return DotenvValue.EMPTY;
		}
		// Output masks what a placeholder takes from such a name, but this is a copy.
		return this.file.copy(known).secretIf(known.text() != null && this.file.isNamedLikeCredential(name));
	}

	/** Returns the matching brace, or else the line's last one, or else -1. */
	private static int closingBrace(String text, int from) {
		int level = 1;
		int last = -1;
		for (int i = from; i < text.length() && text.charAt(i) != '\n' && level > 0; i++) {
			level += (text.charAt(i) == '{') ? 1 : (text.charAt(i) == '}') ? -1 : 0;
			last = (text.charAt(i) == '}') ? i : last;
		}
		return last;
	}

}
