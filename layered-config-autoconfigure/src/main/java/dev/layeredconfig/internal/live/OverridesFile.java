package dev.layeredconfig.internal.live;

import java.io.IOException;
import java.io.StringReader;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import java.util.stream.Collectors;

import dev.layeredconfig.InvalidConfigException;
import dev.layeredconfig.Problem;
import dev.layeredconfig.internal.format.Resources;
import dev.layeredconfig.internal.format.Text;
import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.pipeline.Overrides;
import dev.layeredconfig.internal.reference.PrivateFiles;
import dev.layeredconfig.internal.settings.Settings;
import dev.layeredconfig.spi.Limits;
import dev.layeredconfig.spi.SourceException;
import org.jspecify.annotations.Nullable;

import org.springframework.util.StringUtils;

/** Keeps runtime overrides across restarts, as a properties file in UTF-8. */
public record OverridesFile(Path path) {

	private static final String SETTING = "layered-config.overrides.file";

	public static @Nullable OverridesFile of(Settings settings) {
		String file = settings.overrides().file();
		return StringUtils.hasText(file) ? new OverridesFile(Path.of(file)) : null;
	}

	public Overrides read(Limits limits) {
		try {
			Properties properties = new Properties();
			properties.load(new StringReader(
					Text.document(Resources.read(this.path.toString(), getClass().getClassLoader(), limits))));
			Map<String, Object> values = new TreeMap<>();
			List<Problem> problems = new ArrayList<>();
			for (String key : properties.stringPropertyNames()) {
				if (Key.of(key).isSetting()) {
					problems.add(explained(
							new Problem(Problem.Kind.UNTRUSTED, key, this.path.toString(), Settings.NOT_OVERRIDABLE)));
				}
				else {
					values.put(key, properties.getProperty(key));
				}
			}
			return new Overrides(Overrides.Kind.STORED, values, problems);
		}
		catch (SourceException ex) {
			return (ex.kind() == Problem.Kind.NOT_FOUND) ? Overrides.NONE : unreadable(ex.kind(), ex.getMessage());
		}
		catch (IOException | IllegalArgumentException ex) {
			return unreadable(Problem.Kind.MALFORMED, "is not a properties file; write a backslash as two");
		}
	}

	private Overrides unreadable(Problem.Kind kind, String message) {
		return new Overrides(Overrides.Kind.STORED, Map.of(),
				List.of(explained(new Problem(kind, SETTING, this.path.toString(), message))));
	}

	/** Adds the way out to a problem that a stored override causes. */
	public Problem explained(Problem problem) {
		Map<String, String> details = new LinkedHashMap<>(problem.details());
		details.put("stale",
				"to start without the stored overrides, pass --" + SETTING + "= (empty), or edit " + this.path);
		return new Problem(problem.kind(), problem.key(), problem.origin(), problem.message(), details);
	}

	/**
	 * Replaces the file.
	 * @throws InvalidConfigException if it could not be, in which case it is as it was
	 */
	void write(Overrides overrides) {
		try {
			Properties properties = new Properties();
			properties.putAll(overrides.values());
			StringWriter stored = new StringWriter();
			properties.store(stored, null);
			String text = stored.toString()
				.lines()
				.filter((line) -> !line.startsWith("#"))
				.sorted()
				.collect(Collectors.joining("\n", "# Runtime overrides. The application rewrites this file.\n", "\n"));
			PrivateFiles.write(this.path, escaped(text).getBytes(StandardCharsets.UTF_8));
		}
		catch (IOException ex) {
			throw new InvalidConfigException(List.of(new Problem(Problem.Kind.DENIED, SETTING, null,
					"cannot be written (" + ex + "); name a file in a writable directory with free space")));
		}
	}

	/**
	 * Escapes the characters that a reader could take for a sign of the wrong encoding.
	 */
	private static String escaped(String text) {
		StringBuilder result = new StringBuilder();
		text.codePoints()
			.forEach((c) -> result.append((c != '\n' && (Character.isISOControl(c) || c == 0xFEFF || c == 0xFFFD
					|| Character.getType(c) == Character.SURROGATE)) ? "\\u%04X".formatted(c) : Character.toString(c)));
		return result.toString();
	}

}
