package dev.layeredconfig.gcp.internal;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.spi.SourceException;
import org.jspecify.annotations.Nullable;

/**
 * A secret's name, in any of the spellings of Google and of Spring Cloud GCP.
 *
 * @param secret its id, or for a layer the start of several ids and {@code *}
 */
record SecretPath(@Nullable String project, @Nullable String location, String secret, @Nullable String version) {

	// Each part goes into a URL, and the location into a host name.
	private static final Map<String, String> PARTS = Map.of("<p>", "(?<p>[a-z0-9][a-z0-9.:-]*)", "<l>",
			"(?<l>[a-z0-9-]+)", "<s>", "(?<s>[\\w-]{1,255}|[\\w-]*\\*)", "<v>", "(?<v>[\\w-]{1,63})");

	private static final List<Pattern> SPELLINGS = Stream
		.of("projects/<p>(?:/locations/<l>)?/secrets/<s>(?:/versions/<v>)?", "locations/<l>/<s>(?:/<v>)?",
				"<s>(?:/<v>)?", "<p>(?:/<l>)?/<s>/<v>")
		.map(SecretPath::compile)
		.toList();

	private static Pattern compile(String spelling) {
		String regex = spelling;
		for (Map.Entry<String, String> part : PARTS.entrySet()) {
			// A part that the spelling lacks becomes a group that never matches.
			regex = spelling.contains(part.getKey()) ? regex.replace(part.getKey(), part.getValue())
					: regex + "(?:(?!)" + part.getValue() + ")?";
		}
		return Pattern.compile(regex);
	}

	static SecretPath parse(String name, @Nullable String version) {
		Matcher parts = SPELLINGS.stream()
			.map((spelling) -> spelling.matcher(name))
			.filter(Matcher::matches)
			.findFirst()
			.orElseThrow(() -> new SourceException(Kind.MALFORMED,
					"is not a secret's name; write SECRET, SECRET/VERSION or projects/PROJECT/secrets/SECRET, "
							+ "where SECRET has letters, digits, - and _"
							+ (name.contains(":") ? "; for a default, write |default=" : "")));
		String named = parts.group("v");
		if (version != null && named != null && !version.equals(named)) {
			throw new SourceException(Kind.CONFLICT, "names two versions, " + named + " and " + version);
		}
		if (version != null && !version.matches(Objects.requireNonNull(PARTS.get("<v>")))) {
			throw new SourceException(Kind.MALFORMED, "a version is a number, an alias or latest");
		}
		return new SecretPath(parts.group("p"), parts.group("l"), parts.group("s"), (named != null) ? named : version);
	}

	boolean isPattern() {
		return this.secret.endsWith("*");
	}

	/**
	 * Fills in the project and location. A name that gives its project is complete, so
	 * the default location does not apply to it.
	 */
	SecretPath complete(Supplier<String> defaultProject, @Nullable String defaultLocation) {
		if (this.project != null) {
			return this;
		}
		String project = checked(defaultProject.get(), "<p>", "project");
		String location = GcpSettings.first(this.location, defaultLocation)
			.map((value) -> checked(value, "<l>", "location"))
			.orElse(null);
		return new SecretPath(project, location, this.secret, this.version);
	}

	private static String checked(String value, String part, String setting) {
		if (!value.matches(Objects.requireNonNull(PARTS.get(part)))) {
			throw new SourceException(Kind.INVALID,
					"'" + value + "' is not a " + setting + " id; set layered-config.gcp." + setting);
		}
		return value;
	}

	String parent() {
		return "projects/" + this.project + ((this.location != null) ? "/locations/" + this.location : "");
	}

	String resource() {
		return parent() + "/secrets/" + this.secret + "/versions/" + ((this.version != null) ? this.version : "latest");
	}

	String host() {
		return (this.location != null) ? "secretmanager." + this.location + ".rep.googleapis.com"
				: "secretmanager.googleapis.com";
	}

}
