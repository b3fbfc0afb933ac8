package dev.layeredconfig.internal.written;

import java.nio.charset.StandardCharsets;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.WeakHashMap;

import dev.layeredconfig.internal.format.Format;
import dev.layeredconfig.internal.stack.Source;
import dev.layeredconfig.internal.stack.SourceInfo;
import dev.layeredconfig.internal.stack.Stack;
import dev.layeredconfig.internal.stack.Value;
import dev.layeredconfig.spi.SourceException;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.origin.OriginLookup;
import org.springframework.boot.origin.PropertySourceOrigin;

/**
 * The text of {@code spring.application.json}. Boot keeps only what its parser made of a
 * number, such as 1.1 for {@code 1.10}, so the text is read once more.
 */
public final class ApplicationJsonText {

	private static final String SOURCE = "spring.application.json";

	private static final Map<SourceInfo, Map<String, String>> BY_SOURCE = Collections
		.synchronizedMap(new WeakHashMap<>());

	private ApplicationJsonText() {
	}

	/** Returns how a number is written, if that differs from its own text. */
	public static @Nullable String writtenForm(Value value, Stack stack) {
		Source source = (value.served() instanceof Number && value.source().name().equals(SOURCE))
				? stack.source(SOURCE) : null;
		if (source == null
				|| !(OriginLookup.getOrigin(source.original(), value.name()) instanceof PropertySourceOrigin origin)) {
			return null;
		}
		String written = BY_SOURCE
			.computeIfAbsent(value.source(),
					(info) -> parse(origin.getPropertySource().getProperty(origin.getPropertyName()), stack))
			.get(value.name().replace(".[", "["));
		return value.served().toString().equals(written) ? null : written;
	}

	private static Map<String, String> parse(@Nullable Object json, Stack stack) {
		Map<String, String> texts = new HashMap<>();
		try {
			Format.JSON.parse(SOURCE, String.valueOf(json).getBytes(StandardCharsets.UTF_8), stack.limits())
				.forEach((entry) -> texts.put(entry.key().replace(".[", "["), String.valueOf(entry.text())));
		}
		catch (SourceException ex) {
			// Boot's parser is more lenient, and has no limits.
			return Map.of();
		}
		return texts;
	}

}
