package dev.layeredconfig.internal.reference;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;

import dev.layeredconfig.Problem;
import dev.layeredconfig.spi.SourceException;
import org.jspecify.annotations.Nullable;

/**
 * <code>${scheme&#64;key#field|step=argument}</code>, parsed. Placeholders in its parts
 * are filled in after parsing, so that what they yield is never read as grammar.
 */
public record Reference(String scheme, String key, @Nullable String field, List<Step> steps) {

	/** The schemes that read this machine, and not a store. */
	static final Set<String> LOCAL_SCHEMES = Set.of("env", "file", "sops");

	/**
	 * Parses the text between the braces.
	 */
	public static Reference parse(String text) {
		int at = text.indexOf('@');
		List<String> parts = split(text.substring(at + 1), '|', Integer.MAX_VALUE);
		List<String> head = split(parts.get(0), '#', 2);
		if (at < 1 || head.stream().anyMatch(String::isBlank)) {
			throw malformed("has an empty key or field");
		}
		List<Step> steps = new ArrayList<>();
		for (String part : parts.subList(1, parts.size())) {
			List<String> step = split(part, '=', 2);
			if (step.get(0).isBlank()) {
				throw malformed("has an empty step");
			}
			steps.add(new Step(step.get(0).strip(), (step.size() > 1) ? unescape(step.get(1)) : null));
		}
		String scheme = text.substring(0, at);
		return new Reference(scheme.equals("sm") ? "gcp-sm" : scheme, unescape(head.get(0)).strip(),
				(head.size() > 1) ? unescape(head.get(1)).strip() : null, List.copyOf(steps));
	}

	private static SourceException malformed(String what) {
		return new SourceException(Problem.Kind.MALFORMED, what
				+ "; write ${scheme@key[#field][|step[=argument]]...}, with \\#, \\| and \\} for those characters");
	}

	private static List<String> split(String text, char separator, int most) {
		List<String> parts = new ArrayList<>();
		int start = 0;
		int depth = 0;
		for (int i = 0; i < text.length() && parts.size() < most - 1; i++) {
			char c = text.charAt(i);
			if (ReferenceScanner.isEscape(text, i)) {
				i++;
			}
			else if (c == '{' || c == '}') {
				depth += (c == '{') ? 1 : -1;
			}
			else if (c == separator && depth == 0) {
				parts.add(text.substring(start, i));
				start = i + 1;
			}
		}
		parts.add(text.substring(start));
		return parts;
	}

	private static String unescape(String text) {
		return text.replace("\\#", "#").replace("\\|", "|").replace("\\}", "}");
	}

	/**
	 * Fills in every part but the default, which is only needed if nothing is found.
	 */
	public Reference fill(UnaryOperator<String> placeholders) {
		return new Reference(this.scheme, placeholders.apply(this.key),
				(this.field != null) ? placeholders.apply(this.field) : null,
				this.steps.stream()
					.map((step) -> (step.argument() == null || step.name().equals(Step.DEFAULT)) ? step
							: new Step(step.name(), placeholders.apply(step.argument())))
					.toList());
	}

	public boolean has(String step) {
		return this.steps.stream().anyMatch((candidate) -> candidate.name().equals(step));
	}

	public @Nullable String argument(String step) {
		return this.steps.stream()
			.filter((candidate) -> candidate.name().equals(step))
			.findFirst()
			.map(Step::argument)
			.orElse(null);
	}

	/** Tells whether this reads or writes a place on this machine that it names. */
	public boolean touchesHost() {
		return LOCAL_SCHEMES.contains(this.scheme)
				|| this.steps.stream().anyMatch((step) -> step.name().equals(Step.TO_FILE) && step.argument() != null);
	}

	/**
	 * Names what is fetched. Steps are left out, since a default may be a password.
	 */
	@Override
	public String toString() {
		return this.scheme + "@" + this.key + ((this.field != null) ? "#" + this.field : "");
	}

	/**
	 * What follows one bar.
	 */
	public record Step(String name, @Nullable String argument) {
		public static final String DEFAULT = "default";

		public static final String OPTIONAL = "optional";
		static final String VERSION = "version";
		static final String TO_FILE = "to-file";

	}

}
