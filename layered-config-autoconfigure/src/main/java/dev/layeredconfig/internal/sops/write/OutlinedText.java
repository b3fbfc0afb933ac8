package dev.layeredconfig.internal.sops.write;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;

import dev.layeredconfig.internal.format.TreeNode.Mapping;
import dev.layeredconfig.internal.format.TreeNode.Member;
import dev.layeredconfig.internal.sops.SopsFormat;
import dev.layeredconfig.internal.sops.write.Outline.Child;
import dev.layeredconfig.internal.sops.write.Outline.Comment;
import dev.layeredconfig.spi.Limits;

/**
 * The text of a YAML, JSON or dotenv file, with the outline of each document.
 *
 * @param text the text, without a byte order mark
 */
record OutlinedText(SopsFormat format, String text, List<Outline> documents, Limits limits) {

	static OutlinedText parse(SopsFormat format, String text, Limits limits) {
		List<Mapping> trees = format.documents(text, limits);
		return new OutlinedText(format, text, switch (format) {
			case YAML -> YamlOutliner.outline(text, trees);
			case JSON -> JsonOutliner.outline(text, trees);
			case DOTENV -> List.of(dotenv(text, trees.get(0)));
			case INI, BINARY -> throw new IllegalArgumentException(format + " has no outline");
		}, limits);
	}

	private static Outline dotenv(String text, Mapping tree) {
		List<Child> children = new ArrayList<>();
		List<Comment> comments = new ArrayList<>();
		for (int start = 0; start < text.length(); start = Lines.end(text, start) + 1) {
			String line = text.substring(start, Lines.end(text, start));
			if (line.startsWith("#")) {
				comments.add(new Comment(line.substring(1), start));
			}
			else if (!line.isBlank()) {
				Member member = tree.members().get(children.size());
				Outline value = Outline.ofScalar(member.value(), start + member.key().length() + 1,
						start + line.length());
				children.add(new Child(member.key(), false, start, value, List.copyOf(comments), null));
				comments.clear();
			}
		}
		return new Outline(tree, 0, text.length(), false, children, comments);
	}

	/** Returns every node outside the metadata, in file order. */
	Stream<Place> places() {
		return allPlaces().filter((place) -> place.path().isEmpty() || !isMetadata(place.path().get(0)));
	}

	/** Returns a field of the metadata, once for each document that repeats it. */
	List<Place> metadata(String field) {
		String name = ((this.format == SopsFormat.DOTENV) ? "sops_" : "sops.") + field;
		return allPlaces().filter((place) -> place.name().equals(name) && isMetadata(place.path().get(0))).toList();
	}

	/** Tells whether a top-level entry belongs to the metadata. */
	boolean isMetadata(Child entry) {
		return this.format.isMetadata(Objects.requireNonNull(entry.key()));
	}

	private Stream<Place> allPlaces() {
		return IntStream.range(0, this.documents.size())
			.boxed()
			.flatMap((index) -> new Place(index, this.documents.get(index), List.of(), "").andBelow());
	}

	/** Returns the edit that puts a string, or an encrypted value, in a place. */
	Edit replacing(Place place, String value, boolean encrypted) {
		Outline old = place.value();
		if (this.format == SopsFormat.DOTENV) {
			return new Edit(old.start(), old.end(), value.replace("\n", "\\n"));
		}
		String written = (encrypted && !place.holder().flow()) ? value : Quoting.quoted(value);
		Comment inline = place.child().inline();
		// The comment of a block scalar stands in its first line.
		String kept = (inline != null && inline.start() > old.start() && inline.start() < old.end())
				? " #" + inline.text() : "";
		return new Edit(old.start(), old.end(), ((old.start() == old.end()) ? " " : "") + written + kept);
	}

	/** Returns the text after some edits, which must not overlap. */
	String with(List<Edit> edits) {
		StringBuilder result = new StringBuilder();
		int copied = 0;
		for (Edit edit : edits.stream().sorted(Comparator.comparingInt(Edit::start)).toList()) {
			result.append(this.text, copied, edit.start()).append(edit.replacement());
			copied = edit.end();
		}
		return result.append(this.text, copied, this.text.length()).toString();
	}

	OutlinedText edited(List<Edit> edits) {
		return parse(this.format, with(edits), this.limits);
	}

	@Override
	public String toString() {
		return "OutlinedText[" + this.format + "]";
	}

	/** A span of the text, and what takes its place. */
	record Edit(int start, int end, String replacement) {

		static Edit insertion(int position, String text) {
			return new Edit(position, position, text);
		}

	}

}
