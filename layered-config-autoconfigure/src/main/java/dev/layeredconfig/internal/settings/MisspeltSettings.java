package dev.layeredconfig.internal.settings;

import java.lang.reflect.RecordComponent;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

import dev.layeredconfig.Problem;
import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.key.MalformedKey;
import dev.layeredconfig.internal.key.Spelling;
import dev.layeredconfig.internal.stack.Source;
import dev.layeredconfig.internal.stack.Stack;
import dev.layeredconfig.internal.stack.Value;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.properties.bind.DataObjectPropertyName;

/**
 * Finds misspelt settings. A section with an unlike name may belong to someone's
 * extension.
 */
final class MisspeltSettings {

	/**
	 * The names that the commands read, or that are checked when they are read.
	 */
	private static final Set<String> READ_ELSEWHERE = Set.of("command", "format", "key", "file", "offline", "against",
			"all", "fingerprint", "layers");

	private MisspeltSettings() {
	}

	static List<Problem> in(Stack trusted) {
		Map<String, Class<?>> known = componentsOf(Settings.class);
		Stream.concat(Settings.MODULES.stream(), READ_ELSEWHERE.stream())
			.forEach((name) -> known.put(name, Object.class));
		return trusted.sources()
			.stream()
			.filter((source) -> !source.info().variables())
			.flatMap((source) -> source.keysBelow(Key.of(Settings.PREFIX))
				.stream()
				.map((key) -> check(source, key, 1, known)))
			.filter(Objects::nonNull)
			.toList();
	}

	/** Returns the settings directly below a type, in their order. */
	private static Map<String, Class<?>> componentsOf(Class<?> type) {
		Map<String, Class<?>> components = new LinkedHashMap<>();
		for (RecordComponent component : type.isRecord() ? type.getRecordComponents() : new RecordComponent[0]) {
			components.put(DataObjectPropertyName.toDashedForm(component.getName()), component.getType());
		}
		return components;
	}

	/** Words the mistake of giving a value to a record of settings. */
	static String notASetting(Key section, Class<?> record) {
		return "is a section; set " + componentsOf(record).keySet()
			.stream()
			.findFirst()
			.map((first) -> section.name() + "." + first + ", or another key below it")
			.orElse("the keys below it");
	}

	/**
	 * Suggests a setting of an extension, or gives the empty text.
	 * @param depth how many of the key's segments lead to the type
	 */
	static String suggestion(Key key, int depth, Class<?> type) {
		Map<String, Class<?>> known = componentsOf(type);
		String closest = (depth < key.size()) ? Spelling.closest(key.word(depth), known.keySet()) : null;
		if (closest == null) {
			return "";
		}
		return Spelling.squash(closest).equals(key.word(depth))
				? suggestion(key, depth + 1, Objects.requireNonNull(known.get(closest)))
				: "; did you mean " + key.slice(0, depth).name() + "." + closest + "?";
	}

	private static @Nullable Problem check(Source source, Key key, int depth, Map<String, Class<?>> known) {
		String word = key.word(depth);
		String closest = Spelling.closest(word, known.keySet());
		boolean exact = closest != null && Spelling.squash(closest).equals(word);
		Class<?> type = exact ? known.get(closest) : null;
		boolean section = type != null && type.isRecord();
		if (section && type != null && key.size() > depth + 1) {
			return check(source, key, depth + 1, componentsOf(type));
		}
		boolean maybeExtension = depth == 1 && key.size() > 2
				&& (closest == null || key.slice(depth, depth + 1).toString().length() <= 4);
		if (!section && (exact || maybeExtension)) {
			return null;
		}
		Value value = source.find(key);
		MalformedKey malformed = (value != null) ? MalformedKey.of(value.name(), Set.of()) : null;
		if (value != null && malformed != null) {
			return new Problem(Problem.Kind.UNKNOWN_KEY, malformed.shown(), value.origin(),
					"unknown setting; " + malformed.advice());
		}
		String advice = (closest == null) ? "" : "; did you mean " + key.slice(0, depth).name() + "." + closest + "?";
		return new Problem(Problem.Kind.UNKNOWN_KEY, key.name().toString(), (value != null) ? value.origin() : null,
				(section && type != null) ? notASetting(key, type) : "unknown setting" + advice);
	}

}
