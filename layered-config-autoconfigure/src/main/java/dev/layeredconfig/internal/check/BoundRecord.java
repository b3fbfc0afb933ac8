package dev.layeredconfig.internal.check;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

import dev.layeredconfig.Problem;
import dev.layeredconfig.internal.bind.BindNode;
import dev.layeredconfig.internal.bind.BindTask;
import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.reference.FileContents;
import dev.layeredconfig.internal.stack.Resolved;
import dev.layeredconfig.internal.stack.SourceInfo.Role;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.properties.source.ConfigurationProperty;

/**
 * A record as one bind made it, with the values that went into it.
 *
 * @param instance null if it has problems, or if a value could not be read
 * @param leaves the values that were read, in order
 * @param otherReads what else went into it, such as a default's placeholder; null if that
 * is not known
 * @param fixedParts its outermost {@code @Fixed} components, by key
 */
public record BoundRecord(@Nullable Object instance, List<Leaf> leaves, @Nullable List<Resolved> otherReads,
		Map<Key, FixedPart> fixedParts, List<Problem> problems, List<String> warnings) {

	static BoundRecord of(BindNode root, BindTask task) {
		Map<Key, FixedPart> fixed = new LinkedHashMap<>();
		root.all()
			.stream()
			.filter(BindNode::isFixedRoot)
			.forEach((node) -> fixed.put(node.outcome().key(),
					new FixedPart(node.outcome().result(), leavesOf(node), node.owners(), node.isInRemovableObject())));
		List<Problem> problems = task.problems().problems();
		return new BoundRecord(problems.isEmpty() ? root.outcome().result() : null, leavesOf(root),
				task.sources().otherReads(), fixed, problems, task.problems().warnings());
	}

	private static List<Leaf> leavesOf(BindNode top) {
		return top.all()
			.stream()
			.map(BindNode::outcome)
			.filter((node) -> node.resolved() != null)
			.map((node) -> new Leaf(node.key(), Objects.requireNonNull(node.resolved()), node.property(),
					!node.children().isEmpty() && node.children()
						.stream()
						.flatMap((child) -> child.all().stream())
						.anyMatch((below) -> below.outcome().resolved() != null)))
			.toList();
	}

	/**
	 * Returns this bind with what its converters and validators read from the
	 * {@code Environment}.
	 */
	public BoundRecord alsoReading(List<Resolved> reads) {
		return (this.otherReads == null) ? this
				: new BoundRecord(this.instance, this.leaves,
						Stream.concat(this.otherReads.stream(), reads.stream()).toList(), this.fixedParts,
						this.problems, this.warnings);
	}

	/** Takes over an earlier bind's instance if nothing about it would differ. */
	public BoundRecord keepingIdentityOf(BoundRecord earlier) {
		if (earlier == this) {
			return this;
		}
		boolean sameInputs = isSame(this.leaves, earlier.leaves, Leaf::isSameAs) && this.otherReads != null
				&& earlier.otherReads != null && isSame(this.otherReads, earlier.otherReads, Resolved::isSameAs);
		if (sameInputs && this.instance != null && earlier.instance != null) {
			return with(earlier.instance);
		}
		// A class's equals may leave out any field.
		return filesOf(this.leaves).equals(filesOf(earlier.leaves)) && earlier.instance instanceof Record
				&& SameValues.test(this.instance, earlier.instance) ? with(earlier.instance) : this;
	}

	/**
	 * Takes over the bean that Boot has bound. If that may have had other inputs, the
	 * next bind replaces it.
	 * @param inputs what Boot read for it
	 */
	public BoundRecord adopting(Object bean, Map<Key, String> inputs) {
		boolean sameInputs = inputs.size() == this.leaves.size() && this.leaves.stream()
			.allMatch((leaf) -> Objects.equals(leaf.resolved().text(), inputs.get(leaf.key()))
					|| leaf.resolved().values().anyMatch((part) -> part.source().role() == Role.RANDOM));
		boolean current = sameInputs || SameValues.test(this.instance, bean);
		return new BoundRecord(bean, this.leaves, current ? this.otherReads : null, this.fixedParts, List.of(),
				this.warnings);
	}

	public BoundRecord with(Object other) {
		return new BoundRecord(other, this.leaves, this.otherReads, this.fixedParts, this.problems, this.warnings);
	}

	private static <T> boolean isSame(List<T> these, List<T> those, BiPredicate<T, T> same) {
		return these.size() == those.size()
				&& IntStream.range(0, these.size()).allMatch((i) -> same.test(these.get(i), those.get(i)));
	}

	private static List<FileContents> filesOf(List<Leaf> leaves) {
		return leaves.stream().flatMap((leaf) -> leaf.resolved().files().stream()).toList();
	}

	/**
	 * One value that was read.
	 *
	 * @param key the key that it sets, which may not be the key that holds it
	 * @param property the same value as Boot describes it
	 * @param composite whether it was split into further leaves, as JSON is
	 */
	public record Leaf(Key key, Resolved resolved, @Nullable ConfigurationProperty property, boolean composite) {
		boolean isSameAs(Leaf other) {
			// A component of type Object tells 12 from '12'.
			boolean sameKind = this.resolved.content() instanceof CharSequence == other.resolved
				.content() instanceof CharSequence;
			return sameKind && this.key.toString().equals(other.key.toString())
					&& this.resolved.isSameAs(other.resolved);
		}
	}

	/**
	 * One {@code @Fixed} component.
	 *
	 * @param owners the types around it, which differ between the variants of a sealed
	 * interface
	 * @param removable whether the element or optional record around it may come and go
	 */
	public record FixedPart(@Nullable Object result, List<Leaf> leaves, List<Class<?>> owners, boolean removable) {
		public boolean isSameAs(FixedPart other) {
			return isSame(this.leaves, other.leaves, Leaf::isSameAs)
					|| (filesOf(this.leaves).equals(filesOf(other.leaves))
							&& SameValues.test(this.result, other.result));
		}
	}
}
