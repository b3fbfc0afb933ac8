package dev.layeredconfig.internal.command;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

import dev.layeredconfig.InvalidConfigException;
import dev.layeredconfig.Problem;
import dev.layeredconfig.internal.format.Resources;
import dev.layeredconfig.internal.key.Spelling;
import dev.layeredconfig.internal.settings.Settings;
import dev.layeredconfig.spi.SourceException;
import org.jspecify.annotations.Nullable;

import org.springframework.core.env.PropertySource;
import org.springframework.util.ClassUtils;
import org.springframework.util.StringUtils;

/**
 * The options of a command. They come from arguments only, so that a stray variable
 * cannot make production exit with 0.
 *
 * @param key narrows {@code explain} and {@code diff}, or is the key to set or unset;
 * empty if not given
 * @param file the file to write; empty if not given
 * @param against the profiles that {@code diff} compares the active ones with
 * @param all whether {@code json-schema} covers the whole class path
 * @param problems what is wrong with the options
 */
record CommandOptions(Name name, boolean json, String key, String file, boolean offline, List<String> against,
		boolean all, List<Problem> problems) {

	private static final String PREFIX = Settings.PREFIX + ".";

	/** Names joined by dots, each with any number of indexes or bracketed map keys. */
	private static final Pattern KEY = Pattern
		.compile("(?:[^\\s=,.\\[\\]]++(?:\\[[^\\[\\]\\p{Cntrl}]++])*+(?:\\.(?!$)|$))++");

	static CommandOptions of(Name name, boolean json, boolean offline) {
		return new CommandOptions(name, json, "", "", offline, List.of(), false, List.of());
	}

	/**
	 * Reads the options.
	 * @return null if the arguments name no command
	 * @throws InvalidConfigException if they name an unknown one, or give an option that
	 * needs one
	 */
	static @Nullable CommandOptions read(PropertySource<?> arguments) {
		Arguments given = new Arguments(arguments, new ArrayList<>());
		List<String> names = Arrays.stream(Name.values()).map(Name::toString).toList();
		Name name = (given.text("command") != null) ? Name.values()[names.indexOf(given.oneOf("command", names))]
				: null;
		given.throwAnyProblems();
		boolean offline = given.flag("offline");
		boolean all = given.flag("all");
		List<String> against = List
			.of(StringUtils.tokenizeToStringArray(Objects.requireNonNullElse(given.text("against"), ""), ","));
		if (offline && name == null) {
			given.refuse("offline", "only applies to a command; add --layered-config.command=check");
		}
		if (all && name != Name.JSON_SCHEMA) {
			given.refuse("all", "only applies to --layered-config.command=json-schema");
		}
		if (given.text("against") != null && name != Name.DIFF) {
			given.refuse("against", "only applies to --layered-config.command=diff");
		}
		if (against.isEmpty() && name == Name.DIFF) {
			given.miss("against",
					"must name the profiles to compare with; add --layered-config.against=staging, for example");
		}
		String key = Objects.requireNonNullElse(given.text("key"), "");
		String file = Objects.requireNonNullElse(given.text("file"), "");
		if (name != null && name.writes()) {
			checkWriting(name, key, file, given);
		}
		else if (given.text("file") != null) {
			given.refuse("file", "only applies to the commands keygen, set, unset and encrypt");
		}
		if (name == null) {
			given.throwAnyProblems();
			return null;
		}
		boolean json = given.oneOf("format", List.of("text", "json")).equals("json");
		return new CommandOptions(name, json, key, file, offline, against, all, given.problems());
	}

	private static void checkWriting(Name name, String key, String file, Arguments given) {
		boolean takesKey = name == Name.SET || name == Name.UNSET;
		if (file.isBlank() && name != Name.KEYGEN) {
			given.miss("file", "must name the file; add --layered-config.file=secrets.enc.yaml, for example");
		}
		if (takesKey && key.isBlank()) {
			given.miss("key", "must name the key; add --layered-config.key=shop.password, for example");
		}
		else if (!takesKey && !key.isEmpty()) {
			given.refuse("key", "does not apply to " + name + "; remove it");
		}
		else if (takesKey && !KEY.matcher(key).matches()) {
			// It is not shown, since the value may have been written after it.
			given.refuse("key", "must be one key, such as shop.password or shop.hosts[0]; set reads the value from "
					+ "standard input");
		}
		if (given.text("value") != null) {
			given.refuse("value", "would show in the process list and the shell's history; pipe the value to "
					+ "standard input, or type it at the prompt");
		}
		if (given.flag("offline")) {
			given.refuse("offline", "does not apply to " + name + ", which needs the file's key; remove it");
		}
	}

	/** Returns the path of a file to write. */
	static Path path(String file) {
		if (Resources.resource(file) != null) {
			throw new SourceException(Problem.Kind.UNSUPPORTED,
					"the class path cannot be written; name the source file, such as src/main/resources/secrets.enc.yaml");
		}
		if (file.matches("(?!file:)[a-z][a-z-]++:.*")) {
			throw new SourceException(Problem.Kind.UNSUPPORTED,
					"is a location; give only the file's path, such as secrets.enc.yaml");
		}
		return Objects.requireNonNull(Resources.path(file, Objects.requireNonNull(ClassUtils.getDefaultClassLoader())));
	}

	private record Arguments(PropertySource<?> source, List<Problem> problems) {

		@Nullable String text(String option) {
			return Objects.toString(this.source.getProperty(PREFIX + option), null);
		}

		boolean flag(String option) {
			return !oneOf(option, List.of("false", "true", "")).equals("false");
		}

		/** Returns the option's value, or else the first that is allowed. */
		String oneOf(String option, List<String> allowed) {
			String given = Objects.requireNonNullElse(text(option), allowed.get(0));
			if (allowed.contains(given)) {
				return given;
			}
			refuse(option, "must be one of "
					+ allowed.stream().filter(StringUtils::hasText).collect(Collectors.joining(", ")));
			return allowed.get(0);
		}

		void refuse(String option, String message) {
			this.problems.add(new Problem(Problem.Kind.INVALID, PREFIX + option, "--" + PREFIX + option, message));
		}

		void miss(String option, String message) {
			this.problems.add(new Problem(Problem.Kind.MISSING, PREFIX + option, null, message));
		}

		void throwAnyProblems() {
			if (!this.problems.isEmpty()) {
				throw new InvalidConfigException(this.problems);
			}
		}

	}

	enum Name {

		CHECK, EXPLAIN, DOCS, JSON_SCHEMA, ENV_EXAMPLE, DIFF, KEYGEN, SET, UNSET, ENCRYPT;

		boolean writes() {
			return this == KEYGEN || this == SET || this == UNSET || this == ENCRYPT;
		}

		/** Tells whether problems are part of its result, and fail it. */
		boolean validates() {
			return this == CHECK || this == EXPLAIN;
		}

		/** Tells whether it needs the stores and keys. */
		boolean readsValues() {
			return validates() || this == DIFF;
		}

		@Override
		public String toString() {
			return Spelling.constant(this);
		}

	}

}
