package dev.layeredconfig.internal.settings;

import java.lang.reflect.RecordComponent;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;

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
	 * The names that extensions or the commands read, or that are checked when they are
	 * read.
	 */
	private static final Set<String> READ_ELSEWHERE = Set.of("sops", "aws", "gcp", "azure", "vault", "command",
			"format", "key", "file", "offline", "against", "all", "fingerprint", "layers");

	private MisspeltSettings() {
	}

	static List<Problem> in(Stack trusted) {
		Map<String, Class<?>> known = componentsOf(Settings.class);
		READ_ELSEWHERE.forEach((name) -> known.put(name, Object.class));
		return trusted.sources()
			.stream()
			.filter((source) -> !source.info().variables())
			.flatMap((source) -> source.keysBelow(Key.of(Settings.PREFIX))
				.stream()
				.map((key) -> check(source, key, 1, known)))
			.filter(Objects::nonNull)
			.toList();
	}

	private static Map<String, Class<?>> componentsOf(Class<?> record) {
		return Arrays.stream(record.getRecordComponents())
			.collect(Collectors.toMap((component) -> DataObjectPropertyName.toDashedForm(component.getName()),
					RecordComponent::getType));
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
		String advice = (closest == null) ? "" : exact ? "; set the keys below it"
				: "; did you mean " + key.slice(0, depth).name() + "." + closest + "?";
		return new Problem(Problem.Kind.UNKNOWN_KEY, key.name().toString(), (value != null) ? value.origin() : null,
				"unknown setting" + advice);
	}

}
