package dev.layeredconfig.internal.source;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.internal.format.SyntaxErrors;
import dev.layeredconfig.spi.Entry;
import dev.layeredconfig.spi.Limits;
import dev.layeredconfig.spi.LoadContext;
import dev.layeredconfig.spi.SourceException;
import org.jspecify.annotations.Nullable;

import org.springframework.util.function.SingletonSupplier;

/**
 * One dotenv file while it is read, in either dialect: the variables that its next line
 * can see, and the entries so far.
 */
final class DotenvFile {

	private final String name;

	private final LoadContext context;

	private final Map<String, String> process;

	private final SingletonSupplier<Map<String, DotenvValue>> earlierFiles;

	private final Map<String, DotenvValue> assigned = new HashMap<>();

	private final Map<String, Entry> entries = new LinkedHashMap<>();

	private final Set<String> warned = new HashSet<>();

	private long copied;

	DotenvFile(String name, LoadContext context) {
		this.name = name;
		this.context = context;
		this.process = context.variables();
		this.earlierFiles = SingletonSupplier
			.of(() -> (context instanceof DotenvContext load) ? valuesOf(load.earlierDotenvEntries()) : Map.of());
	}

	private Map<String, DotenvValue> valuesOf(List<Entry> earlier) {
		Map<String, DotenvValue> values = new HashMap<>();
		for (Entry entry : earlier) {
			values.put(entry.key(), DotenvValue.of(entry, (variable) -> lookUp(variable, values)));
		}
		return values;
	}

	Limits limits() {
		return this.context.limits();
	}

	/** Looks in the process's variables, then earlier lines, then earlier files. */
	@Nullable DotenvValue lookUp(String variable) {
		DotenvValue value = lookUp(variable, this.assigned);
		return (value != null) ? value : this.earlierFiles.obtain().get(variable);
	}

	private @Nullable DotenvValue lookUp(String variable, Map<String, DotenvValue> lines) {
		String text = this.process.get(variable);
		return (text != null) ? DotenvValue.literal(text) : lines.get(variable);
	}

	/** Tells whether an earlier line of this file sets a variable. */
	boolean isAssigned(String variable) {
		return this.assigned.containsKey(variable);
	}

	@Nullable String inProcess(String variable) {
		return this.process.get(variable);
	}

	boolean isNamedLikeCredential(String variable) {
		return this.context instanceof DotenvContext load && load.isNamedLikeCredential(variable);
	}

	/** Counts a value that is copied into another, since copies can double each line. */
	DotenvValue copy(DotenvValue value) {
		this.copied += value.template().length();
		limits().checkSize(this.copied);
		return value;
	}

	/**
	 * Adds an entry.
	 * @param asLiteral whether to hide a value without placeholders from Spring Cloud too
	 */
	void assign(Assignment assignment, DotenvValue value, boolean asLiteral) {
		String variable = assignment.name();
		String text = value.text();
		if (value.secret() && text == null) {
			throw SyntaxErrors.error(assignment.line(), "joins an earlier secret value and a placeholder, which would "
					+ "lose its secrecy; give the result a name of its own, in the default dialect");
		}
		Entry entry = (text != null && (asLiteral || value.secret())) ? Entry.of(variable, text).asLiteral()
				: Entry.of(variable, value.template());
		entry = entry.asVariable().at(this.name + ":" + assignment.line());
		this.assigned.put(variable, value);
		this.entries.remove(variable);
		this.entries.put(variable, value.secret() ? entry.asSecret() : entry);
	}

	List<Entry> entries() {
		return List.copyOf(this.entries.values());
	}

	/** Gives each warning for the first line only. It must hold no text of the file. */
	void warn(int line, String message) {
		if (this.warned.add(message)) {
			this.context.notice(this.name + ":" + line + " " + message);
		}
	}

	static SourceException demandedButUnset(int line, String operator) {
		return new SourceException(Kind.UNRESOLVED, "line " + line + ": a variable that " + operator + " demands is "
				+ (operator.startsWith(":") ? "unset or empty" : "unset") + "; set it");
	}

	/** A name and its value; {@code literal} if no variable in it is replaced. */
	record Assignment(String name, String value, boolean literal, int line) {

		@Override
		public String toString() {
			return "Assignment[line " + this.line + "]";
		}

	}

}
