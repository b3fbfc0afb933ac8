package dev.layeredconfig.internal.settings;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

import dev.layeredconfig.Problem;
import dev.layeredconfig.internal.key.Spelling;
import dev.layeredconfig.internal.reference.ReferenceScanner;
import dev.layeredconfig.spi.Location;
import dev.layeredconfig.spi.SourceException;
import org.jspecify.annotations.Nullable;

/**
 * A layer to load: {@code [optional:]scheme:target[?option=value&...]}.
 *
 * @param origin where it was declared
 */
public record LayerSpec(boolean optional, Location location, @Nullable String origin) {

	private static final String OPTIONAL = "optional:";

	private static final List<String> FLAGS = List.of("optional", "secret", "above-env", "ignore-empty");

	private static final Pattern SCHEME = Pattern.compile("[a-z][a-z0-9-]+");

	/**
	 * Parses a location. Placeholders stay, and nothing inside one is read as grammar.
	 * @param more the options of the object form, which win
	 */
	public static LayerSpec parse(String written, Map<String, String> more, @Nullable String origin) {
		String text = written.strip();
		boolean optional = text.startsWith(OPTIONAL);
		text = text.substring(optional ? OPTIONAL.length() : 0);
		int colon = text.indexOf(':');
		if (colon < 0 || !SCHEME.matcher(text.substring(0, colon)).matches()) {
			throw malformed("has no scheme");
		}
		int query = indexOf(text, '?', colon);
		String target = text.substring(colon + 1, query).strip();
		if (target.isEmpty()) {
			throw malformed("has no target");
		}
		Map<String, String> options = new LinkedHashMap<>();
		for (int start = query + 1; start < text.length(); start = indexOf(text, '&', start) + 1) {
			String option = text.substring(start, indexOf(text, '&', start));
			int equals = option.indexOf('=');
			if (equals < 1) {
				throw malformed("has an option without a name or a value");
			}
			options.put(option.substring(0, equals).strip(), option.substring(equals + 1).strip());
		}
		options.putAll(more);
		return new LayerSpec(optional, new Location(text.substring(0, colon), target, options), origin);
	}

	private static int indexOf(String text, char wanted, int from) {
		int i = from;
		while (i < text.length() && text.charAt(i) != wanted) {
			int end = text.startsWith("${", i) ? ReferenceScanner.closingBrace(text, i + 2) : i;
			i = (end < 0) ? text.length() : end + 1;
		}
		return i;
	}

	private static SourceException malformed(String what) {
		return new SourceException(Problem.Kind.MALFORMED,
				what + "; write [optional:]scheme:target[?option=value&...], such as file:config/shop.yml");
	}

	/** Gives one layer per profile if the location holds <code>{profile}</code>. */
	public List<LayerSpec> expand(List<String> profiles) {
		Pattern marker = Pattern.compile("(?<!\\$)\\{profile}");
		if (!anyText(marker.asPredicate())) {
			return List.of(this);
		}
		return profiles.stream()
			.map((profile) -> map((text) -> marker.matcher(text).replaceAll(Matcher.quoteReplacement(profile))))
			.toList();
	}

	public boolean anyText(Predicate<String> test) {
		return test.test(this.location.target()) || this.location.options().values().stream().anyMatch(test);
	}

	public LayerSpec map(UnaryOperator<String> change) {
		Map<String, String> options = new LinkedHashMap<>(this.location.options());
		options.replaceAll((name, value) -> change.apply(value));
		return new LayerSpec(this.optional, new Location(scheme(), change.apply(this.location.target()), options),
				this.origin);
	}

	public void checkOptions(Set<String> ofScheme) {
		Set<String> known = new TreeSet<>(ofScheme);
		known.addAll(FLAGS);
		known.addAll(List.of("prefix", "map.<from>"));
		this.location.options().forEach((name, value) -> {
			if (!known.contains(name) && !name.startsWith("map.")) {
				String closest = Spelling.closest(name, known);
				throw new SourceException(Problem.Kind.MALFORMED, "unknown option '" + name + "'; "
						+ ((closest != null) ? "did you mean " + closest + "?" : "use one of " + known));
			}
			if (FLAGS.contains(name) && !value.equalsIgnoreCase("true") && !value.equalsIgnoreCase("false")) {
				throw new SourceException(Problem.Kind.MALFORMED, "the option " + name + " must be true or false");
			}
		});
	}

	public boolean isOptional() {
		return this.optional || "true".equalsIgnoreCase(this.location.options().get("optional"));
	}

	public String scheme() {
		return this.location.scheme();
	}

}
