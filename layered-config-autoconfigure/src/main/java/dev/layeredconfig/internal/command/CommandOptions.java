package dev.layeredconfig.internal.command;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;

import dev.layeredconfig.InvalidConfigException;
import dev.layeredconfig.Problem;
import dev.layeredconfig.internal.boot.BootSourceNames;
import dev.layeredconfig.internal.settings.Settings;
import org.jspecify.annotations.Nullable;

import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.PropertySource;
import org.springframework.util.StringUtils;

/**
 * The four options of a command. They come from arguments only, so that a stray variable
 * cannot make production exit with 0.
 *
 * @param key narrows {@code explain}; empty for all
 */
record CommandOptions(Name name, boolean json, String key, boolean offline) {

	private static final String PREFIX = Settings.PREFIX + ".";

	static @Nullable CommandOptions read(ConfigurableEnvironment environment) {
		PropertySource<?> arguments = BootSourceNames.argumentsOf(environment);
		if (arguments == null) {
			return null;
		}
		Function<String, @Nullable String> option = (name) -> Objects.toString(arguments.getProperty(PREFIX + name),
				null);
		String command = option.apply("command");
		boolean offline = !oneOf("offline", option.apply("offline"), List.of("false", "true", "")).equals("false");
		if (command == null && offline) {
			throw refusal("offline", "only applies to a command; add --layered-config.command=check");
		}
		if (command == null) {
			return null;
		}
		List<String> names = Arrays.stream(Name.values()).map(Name::toString).toList();
		return new CommandOptions(Name.values()[names.indexOf(oneOf("command", command, names))],
				oneOf("format", option.apply("format"), List.of("text", "json")).equals("json"),
				Objects.requireNonNullElse(option.apply("key"), ""), offline);
	}

	private static String oneOf(String option, @Nullable String given, List<String> allowed) {
		if (given != null && !allowed.contains(given)) {
			throw refusal(option, "must be one of "
					+ allowed.stream().filter(StringUtils::hasText).collect(Collectors.joining(", ")));
		}
		return (given != null) ? given : allowed.get(0);
	}

	private static InvalidConfigException refusal(String option, String message) {
		return new InvalidConfigException(
				List.of(new Problem(Problem.Kind.INVALID, PREFIX + option, "--" + PREFIX + option, message)));
	}

	enum Name {

		CHECK, EXPLAIN, DOCS, JSON_SCHEMA, ENV_EXAMPLE;

		/** Tells whether it needs the values, and fails on problems. */
		boolean validates() {
			return this == CHECK || this == EXPLAIN;
		}

		@Override
		public String toString() {
			return name().toLowerCase(Locale.ROOT).replace('_', '-');
		}

	}

}
