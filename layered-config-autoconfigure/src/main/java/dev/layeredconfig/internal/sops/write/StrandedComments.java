package dev.layeredconfig.internal.sops.write;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.sops.write.Outline.Child;
import dev.layeredconfig.internal.sops.write.Outline.Comment;

/**
 * Keeps the encrypted comments at the end of a YAML map readable. If they follow a nested
 * map or list, sops takes them for part of that, and cannot decrypt them there. So they
 * move above the map's last entry.
 */
final class StrandedComments {

	private StrandedComments() {
	}

	/**
	 * Moves the stranded comments of some maps.
	 * @param maps tests a map's key
	 */
	static OutlinedText rescue(OutlinedText file, Predicate<Key> maps) {
		List<OutlinedText.Edit> edits = new ArrayList<>();
		file.places()
			.filter((place) -> !place.path().isEmpty() && !place.value().trailing().isEmpty() && !place.value().isList()
					&& !place.value().flow() && maps.test(Key.of(place.name())))
			.forEach((place) -> addMoves(file.text(), place.value(), edits));
		return edits.isEmpty() ? file : file.edited(edits);
	}

	private static void addMoves(String text, Outline map, List<OutlinedText.Edit> edits) {
		Child last = map.children().get(map.children().size() - 1);
		List<Comment> stranded = map.trailing().stream().filter(Comment::isEncrypted).toList();
		if (stranded.isEmpty() || last.value().children().isEmpty()) {
			return;
		}
		String lineStart = "\n" + " ".repeat(Lines.column(text, last.start()));
		StringBuilder moved = new StringBuilder();
		for (Comment comment : stranded) {
			edits.add(new OutlinedText.Edit(Lines.start(text, comment.start()) - 1, comment.end(), ""));
			moved.append('#').append(comment.text()).append(lineStart);
		}
		int start = last.comments()
			.mapToInt(Comment::start)
			.filter((each) -> each < last.start())
			.findFirst()
			.orElse(last.start());
		// After the dash of a list item, the comments begin a line of their own.
		edits.add(Lines.before(text, start).isBlank() ? OutlinedText.Edit.insertion(start, moved.toString())
				: new OutlinedText.Edit(start - 1, start, lineStart + moved));
	}

}
