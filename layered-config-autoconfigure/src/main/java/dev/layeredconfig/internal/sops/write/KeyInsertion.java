package dev.layeredconfig.internal.sops.write;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.sops.SopsFormat;
import dev.layeredconfig.internal.sops.write.Outline.Child;
import dev.layeredconfig.spi.SourceException;
import org.jspecify.annotations.Nullable;

/**
 * Adds a key with an empty value, at the end of the deepest section that it belongs to.
 *
 * @param lookalikes tells which names only seem to be on the way to the key
 */
record KeyInsertion(OutlinedText file, Predicate<String> lookalikes) {

	private static final String EMPTY = "\"\"";

	OutlinedText of(String name) {
		if (this.file.format() == SopsFormat.DOTENV) {
			refuseMetadata(name);
			if (name.startsWith("#") || name.contains("=")) {
				throw new SourceException(Kind.INVALID,
						"a dotenv name cannot start with # or hold =; use a YAML or JSON file");
			}
			return this.file
				.edited(List.of(inBlock(new Place(0, this.file.documents().get(0), List.of(), ""), name + "=")));
		}
		Key key = Key.of(name);
		if (this.file.places()
			.anyMatch((place) -> Key.of(place.name()).isBelow(key) && !this.lookalikes.test(place.name()))) {
			throw new SourceException(Kind.CONFLICT, name + " is a section or a list; set one of the keys below it");
		}
		Place parent = this.file.places()
			.filter((place) -> key.isBelow(Key.of(place.name())) && !place.isMergeList()
					&& place.value().text().isEmpty() && !this.lookalikes.test(place.name()))
			.max(Comparator.<Place>comparingInt((place) -> Key.of(place.name()).size()).thenComparing(Place.PRECEDENCE))
			.orElseThrow();
		return this.file.edited(edits(parent, segments(parent, key)));
	}

	/**
	 * Returns the keys to write below a parent, where a list index keeps its brackets.
	 */
	private List<String> segments(Place parent, Key key) {
		int depth = Key.of(parent.name()).size();
		List<String> segments = new ArrayList<>();
		for (int i = depth; i < key.size(); i++) {
			boolean existing = i == depth && !parent.isLeaf();
			boolean item = existing ? parent.value().isList() : key.isIndex(i);
			String next = existing ? String.valueOf(parent.value().entries().size()) : "0";
			if (item && !key.word(i).equals(next)) {
				throw new SourceException(Kind.INVALID, key.slice(0, i) + " is a list, whose next item in this file is "
						+ key.slice(0, i) + "[" + next + "]; set the items in order");
			}
			segments.add(item ? "[" + next + "]" : key.slice(i, i + 1).toString());
		}
		if (parent.value().entries().stream().anyMatch((entry) -> segments.get(0).equals(entry.key()))
				&& !(parent.path().isEmpty() && this.file.format().isMetadata(segments.get(0)))) {
			// The first segment has a value of its own, so it cannot be a section too.
			return List.of(key.from(depth).toString());
		}
		if (parent.path().isEmpty()) {
			refuseMetadata(segments.get(0));
		}
		return segments;
	}

	private void refuseMetadata(String topKey) {
		if (this.file.format().isMetadata(topKey)) {
			throw new SourceException(Kind.INVALID, "sops keeps its metadata under " + topKey + "; choose another key");
		}
	}

	private List<OutlinedText.Edit> edits(Place parent, List<String> segments) {
		String text = this.file.text();
		Outline value = parent.value();
		if (!value.children().isEmpty()) {
			return List.of(value.flow() ? inFlow(parent, segments) : inBlock(parent,
					block(segments, value.isList(), Lines.column(text, value.children().get(0).start()))));
		}
		boolean list = isIndex(segments.get(0));
		if (parent.holder().flow() || parent.holder().isList()) {
			return List.of(new OutlinedText.Edit(value.start(), value.end(), ((value.start() == value.end()) ? " " : "")
					+ flowValue(segments, flowLineStart(parent.holder(), parent.child()))));
		}
		int column = Lines.column(text, parent.child().start()) + indentation().length();
		return List.of(
				new OutlinedText.Edit(text.substring(0, value.start()).stripTrailing().length(), value.end(), ""),
				OutlinedText.Edit.insertion(Lines.end(text, value.end()), "\n" + block(segments, list, column)));
	}

	private OutlinedText.Edit inBlock(Place parent, String lines) {
		String text = this.file.text();
		Child last = lastValue(parent);
		if (last == null) {
			return OutlinedText.Edit.insertion(Lines.start(text, parent.value().children().get(0).start()),
					lines + "\n");
		}
		// The top level goes on with the metadata; a section ends with its comments.
		Outline before = parent.path().isEmpty() ? last.value() : parent.value();
		return OutlinedText.Edit.insertion(Lines.end(text, before.end()), "\n" + lines);
	}

	private OutlinedText.Edit inFlow(Place parent, List<String> segments) {
		Child first = parent.value().children().get(0);
		Child last = lastValue(parent);
		String lineStart = flowLineStart(parent.value(), first);
		String entry = flowEntry(segments, parent.value().isList(), lineStart);
		String separator = "," + (lineStart.isEmpty() ? " " : lineStart);
		return (last != null) ? OutlinedText.Edit.insertion(last.value().end(), separator + entry)
				: OutlinedText.Edit.insertion(first.start(), entry + separator);
	}

	private @Nullable Child lastValue(Place parent) {
		return parent.value()
			.children()
			.stream()
			.filter((child) -> !parent.path().isEmpty() || !this.file.isMetadata(child))
			.reduce((earlier, later) -> later)
			.orElse(null);
	}

	private String block(List<String> segments, boolean item, int column) {
		List<String> rest = segments.subList(1, segments.size());
		String head = " ".repeat(column) + (item ? "-" : Quoting.yamlKey(segments.get(0)) + ":");
		if (rest.isEmpty()) {
			return head + " " + EMPTY;
		}
		return item ? head + " " + block(rest, isIndex(rest.get(0)), column + 2).stripLeading()
				: head + "\n" + block(rest, isIndex(rest.get(0)), column + indentation().length());
	}

	private String flowEntry(List<String> segments, boolean item, String lineStart) {
		return (item ? "" : Quoting.quoted(segments.get(0)) + ": ")
				+ flowValue(segments.subList(1, segments.size()), lineStart);
	}

	private String flowValue(List<String> segments, String lineStart) {
		if (segments.isEmpty()) {
			return EMPTY;
		}
		boolean list = isIndex(segments.get(0));
		String inner = lineStart.isEmpty() ? "" : lineStart + indentation();
		return (list ? "[" : "{") + inner + flowEntry(segments, list, inner) + lineStart + (list ? "]" : "}");
	}

	/**
	 * Returns a line feed and an entry's indentation; nothing unless it begins a line.
	 */
	private String flowLineStart(Outline holder, Child entry) {
		String before = Lines.before(this.file.text(), entry.start());
		return (holder.flow() && before.isBlank()) ? "\n" + before : "";
	}

	/** Returns one step of the file's indentation, which its metadata always shows. */
	private String indentation() {
		Place field = this.file.metadata("mac").get(0);
		String outer = Lines.before(this.file.text(), field.path().get(0).start());
		String inner = Lines.before(this.file.text(), field.child().start());
		return (inner.isBlank() && inner.length() > outer.length()) ? inner.substring(outer.length()) : "    ";
	}

	private static boolean isIndex(String segment) {
		return segment.equals("[0]");
	}

}
