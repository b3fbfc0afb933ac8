package dev.layeredconfig.internal.sops.write;

import java.util.List;
import java.util.function.Predicate;

import dev.layeredconfig.internal.sops.EncryptionRule;
import dev.layeredconfig.internal.sops.write.Outline.Child;
import dev.layeredconfig.internal.sops.write.Outline.Comment;

/** Removes a key, and the sections that it leaves empty. */
record KeyRemoval(OutlinedText file, EncryptionRule rule) {

	OutlinedText of(Place place) {
		Outline holder = place.holder();
		if (place.path().size() == 1 || holder.entries().size() > 1) {
			return this.file
				.edited(List.of(holder.flow() ? fromFlow(holder, place.child()) : fromBlock(place.child())));
		}
		Place parent = new Place(place.document(), place.root(), place.path().subList(0, place.path().size() - 1), "");
		List<Child> siblings = parent.holder().entries();
		if (!parent.holder().isList() || siblings.get(siblings.size() - 1).start() == parent.child().start()) {
			return of(parent);
		}
		// Removing the item would change the keys of the items after it.
		return this.file
			.edited(List.of(new OutlinedText.Edit(holder.start(), holder.end(), holder.isList() ? "[]" : "{}")));
	}

	private static OutlinedText.Edit fromFlow(Outline holder, Child entry) {
		List<Child> children = holder.children();
		int index = children.stream().map(Child::start).toList().indexOf(entry.start());
		return (index + 1 < children.size()) ? new OutlinedText.Edit(entry.start(), children.get(index + 1).start(), "")
				: new OutlinedText.Edit(children.get(index - 1).value().end(), entry.value().end(), "");
	}

	private OutlinedText.Edit fromBlock(Child entry) {
		String text = this.file.text();
		int end = Lines.end(text, entry.value().end());
		if (!Lines.before(text, entry.start()).isBlank()) {
			// It shares its line with the dash of a list item.
			return new OutlinedText.Edit(entry.start() - 1, end, "");
		}
		// A marking comment that stayed would apply to the next entry.
		Predicate<String> marking = this.rule.markingComments();
		int start = entry.above()
			.stream()
			.filter((comment) -> !comment.isEncrypted() && marking.test(comment.text()))
			.mapToInt(Comment::start)
			.findFirst()
			.orElse(entry.start());
		return new OutlinedText.Edit(Lines.start(text, start), Math.min(end + 1, text.length()), "");
	}

}
