package dev.layeredconfig.internal.reference;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

import dev.layeredconfig.Problem;
import dev.layeredconfig.internal.format.Format;
import dev.layeredconfig.spi.Entry;
import dev.layeredconfig.spi.LoadContext;
import dev.layeredconfig.spi.SourceException;
import org.jspecify.annotations.Nullable;

/**
 * Reads fields out of a secret or file that is a document.
 */
final class Documents {

	private Documents() {
	}

	static Format format(String name) {
		Format format = Format.named(name);
		if (format == null) {
			throw new SourceException(Problem.Kind.MALFORMED,
					"unknown format '" + name + "'; use yaml, json, properties, ini or toml");
		}
		return format;
	}

	/** Gives the fields, or null if the value does not open as a JSON object does. */
	static @Nullable List<Entry> jsonObject(String name, Entry value, LoadContext context) {
		String text = value.text();
		boolean object = text != null && text.stripLeading().startsWith("{")
				&& Stream.of("\"", "}").anyMatch(text.stripLeading().substring(1).stripLeading()::startsWith);
		return object ? Format.JSON.parse(name, value.bytes(), context.limits(), context::notice) : null;
	}

	static List<Entry> fields(Entry document, @Nullable Format format, LoadContext context) {
		String text = document.text();
		if (format == null && (text == null || !Stream.of("{", "[").anyMatch(text.stripLeading()::startsWith))) {
			throw new SourceException(Problem.Kind.MALFORMED,
					"is plain text, not a JSON document, so it has no fields; leave out the #field");
		}
		String name = Objects.requireNonNullElse(document.origin(), "a referenced document");
		return ((format != null) ? format : Format.JSON)
			.parse(name, document.bytes(), context.limits(), context::notice)
			.stream()
			.map((field) -> field.asSecret().withVersion(document.version()))
			.toList();
	}

	static Entry select(Map<String, Entry> fields, String field) {
		Entry found = fields.get(field);
		if (found != null) {
			return found;
		}
		if (fields.keySet().stream().anyMatch((key) -> key.startsWith(field + ".") || key.startsWith(field + "["))) {
			throw new SourceException(Problem.Kind.MALFORMED,
					"the field holds several values; select one of them, or load the document as a layer");
		}
		throw new SourceException(Problem.Kind.NOT_FOUND, "the document has no such field");
	}

}
