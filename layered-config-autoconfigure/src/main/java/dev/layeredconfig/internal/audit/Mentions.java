package dev.layeredconfig.internal.audit;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

import dev.layeredconfig.internal.key.Key;

import org.springframework.util.StringUtils;

/** The keys and profiles that some classes or files name. Filled once, then only read. */
final class Mentions {

	/** A name that ends where another placeholder starts is only the start of a key. */
	private static final Pattern PLACEHOLDER = Pattern.compile("\\$\\{(?:spring:|env@)?([^:${}#|]+)(?=(\\$)?)");

	private static final Pattern ACTIVE_PROFILES = Pattern
		.compile("(?i)\\$\\{(spring:|env@)?spring[._]profiles[._]active");

	final Set<String> keys = new LinkedHashSet<>();

	/** The prefixes below which code may read any key. */
	final Set<String> prefixes = new LinkedHashSet<>();

	final List<BoundType> types = new ArrayList<>();

	final Set<String> profiles = new LinkedHashSet<>();

	/**
	 * Whether a placeholder takes the active profiles, so that any of them has an effect.
	 */
	boolean usesActiveProfiles;

	void addPlaceholders(String text) {
		addPlaceholders(Key.EMPTY, text);
	}

	/** Takes the placeholders in a key's value. */
	void addPlaceholders(Key key, String text) {
		// "spring.profiles.active: ${SPRING_PROFILES_ACTIVE}" only passes them on.
		this.usesActiveProfiles |= text.contains("${") && ACTIVE_PROFILES.matcher(text).find()
				&& !key.isBelow(Key.of("spring.profiles"));
		if (text.contains("${")) {
			PLACEHOLDER.matcher(text).results().forEach((match) -> {
				if (match.group(2) != null) {
					addStartOfKey(match.group(1));
				}
				else {
					this.keys.add(match.group(1).strip());
				}
			});
		}
	}

	/** Takes text that code completes to a key, such as {@code app.clients.}. */
	void addStartOfKey(String start) {
		this.prefixes.add(start.substring(0, Math.max(start.lastIndexOf('.'), 0)));
	}

	/** Takes the names in an expression, such as {@code prod & !eu}. */
	void addProfiles(String expression) {
		this.profiles.addAll(List.of(StringUtils.tokenizeToStringArray(expression, "!&|(), \t")));
	}

	/** A class that {@code @ConfigurationProperties} binds from a prefix. */
	record BoundType(String prefix, String className) {
	}

}
