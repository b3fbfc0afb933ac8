package dev.layeredconfig.internal.source;

import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Pattern;

import dev.layeredconfig.internal.format.Literals;
import dev.layeredconfig.spi.Entry;
import org.jspecify.annotations.Nullable;

/**
 * A dotenv value, or a part of one, with its variables replaced.
 *
 * @param template the value with Spring placeholders
 * @param text the final value; null if that depends on a placeholder
 * @param empty whether it is known to resolve to nothing
 * @param secret whether a secret was copied into it
 */
record DotenvValue(String template, @Nullable String text, boolean empty, boolean secret) {

	static final DotenvValue EMPTY = literal("");

	private static final Pattern INNERMOST_VARIABLE = Pattern.compile("\\$\\{([\\w.-]++)(?::([^${}]*+))?}");

	static DotenvValue literal(String text) {
		return new DotenvValue(Literals.escape(text), text, text.isEmpty(), false);
	}

	static DotenvValue placeholder(String inner, boolean empty) {
		return new DotenvValue("${" + inner + "}", null, empty, false);
	}

	/** Takes an earlier file's entry, given the variables that its line could see. */
	static DotenvValue of(Entry entry, Function<String, @Nullable DotenvValue> variables) {
		String text = Objects.requireNonNullElse(entry.text(), "");
		DotenvValue value = (entry.isLiteral() || !text.contains("${")) ? literal(text)
				: new DotenvValue(text, null, resolvesToNothing(text, variables), false);
		return value.secretIf(entry.isSecret());
	}

	private static boolean resolvesToNothing(String template, Function<String, @Nullable DotenvValue> variables) {
		String rest = template;
		for (String before = ""; !rest.equals(before);) {
			before = rest;
			rest = INNERMOST_VARIABLE.matcher(rest).replaceAll((placeholder) -> {
				DotenvValue known = variables.apply(placeholder.group(1));
				boolean empty = (known != null) ? known.empty() : "".equals(placeholder.group(2));
				return empty ? "" : "text";
			});
		}
		return rest.isEmpty();
	}

	DotenvValue secretIf(boolean condition) {
		return (condition && !this.empty) ? new DotenvValue(this.template, this.text, false, true) : this;
	}

	@Override
	public String toString() {
		return "DotenvValue";
	}

	/** Joins the parts of a value. */
	static final class Builder {

		private final StringBuilder template = new StringBuilder();

		private @Nullable StringBuilder text = new StringBuilder();

		private boolean empty = true;

		private boolean secret;

		/** Adds text from the file, in which Spring Cloud may still find its cipher. */
		void add(String text) {
			add(new DotenvValue(text, text, text.isEmpty(), false));
		}

		void add(DotenvValue part) {
			appendTemplate(part.template());
			this.text = (this.text != null && part.text() != null) ? this.text.append(part.text()) : null;
			this.empty &= part.empty();
			this.secret |= part.secret();
		}

		DotenvValue build() {
			return new DotenvValue(this.template.toString(), (this.text != null) ? this.text.toString() : null,
					this.empty, this.secret);
		}

		/** Appends without letting the join start or escape a placeholder. */
		private void appendTemplate(String piece) {
			int end = this.template.length();
			if (piece.startsWith("{") && end > 0 && this.template.charAt(end - 1) == '$') {
				this.template.setLength(end - 1);
				appendTemplate(Literals.DOLLAR);
			}
			else if (piece.startsWith("${")) {
				int run = end;
				while (run > 0 && this.template.charAt(run - 1) == '\\') {
					run--;
				}
				this.template.replace(run, end, Literals.BACKSLASH.repeat(end - run));
			}
			this.template.append(piece);
		}

	}

}
