package dev.layeredconfig.internal.sops.write;

import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

import dev.layeredconfig.internal.format.TreeFlattener;
import dev.layeredconfig.internal.sops.EncryptionRule;
import dev.layeredconfig.internal.sops.write.Outline.Child;

/**
 * A node of a file, and the way to it.
 *
 * @param document the position of its document in the file
 * @param path the entries from the root down
 * @param name its key as a layer spells it, such as {@code db.hosts[0]}
 */
record Place(int document, Outline root, List<Child> path, String name) {

	/** Of the places with one name, the greatest is the one that a layer reads. */
	static final Comparator<Place> PRECEDENCE = Comparator.comparingInt(Place::document)
		.thenComparingLong((place) -> -place.merges())
		.thenComparingInt((place) -> (place.merges() == 0) ? place.value().start() : -place.value().start());

	Outline value() {
		return this.path.isEmpty() ? this.root : child().value();
	}

	Child child() {
		return this.path.get(this.path.size() - 1);
	}

	/** Returns the map or list that holds this place. */
	Outline holder() {
		return (this.path.size() == 1) ? this.root : this.path.get(this.path.size() - 2).value();
	}

	boolean isLeaf() {
		return !this.path.isEmpty() && value().entries().isEmpty();
	}

	/** Tells whether this is the list of maps under a merge key. */
	boolean isMergeList() {
		return !this.path.isEmpty() && child().merge() && value().isList();
	}

	Stream<Place> andBelow() {
		List<Child> entries = value().entries();
		return Stream.concat(Stream.of(this), IntStream.range(0, entries.size()).boxed().flatMap((index) -> {
			Child entry = entries.get(index);
			String segment = Objects.requireNonNullElse(entry.key(), "[" + index + "]");
			return new Place(this.document, this.root, Stream.concat(this.path.stream(), Stream.of(entry)).toList(),
					(entry.merge() || isMergeList()) ? this.name : TreeFlattener.join(this.name, segment))
				.andBelow();
		}));
	}

	/** Returns what ties an encrypted value to this place. List indexes add nothing. */
	String additionalData() {
		return this.path.stream().map(Child::key).filter(Objects::nonNull).collect(Collectors.joining(":", "", ":"));
	}

	/** Tells whether sops expects the value here to be encrypted. */
	boolean isEncryptedBy(EncryptionRule rule) {
		Predicate<String> marking = rule.markingComments();
		return rule.encrypts(this.path.stream()
			.anyMatch((entry) -> (entry.key() != null && rule.marks().test(entry.key()))
					|| entry.comments().anyMatch((comment) -> !comment.isEncrypted() && marking.test(comment.text()))));
	}

	private long merges() {
		return this.path.stream().filter(Child::merge).count();
	}

}
