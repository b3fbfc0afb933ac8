package dev.layeredconfig.internal.sops.write;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

import dev.layeredconfig.internal.format.TreeNode;
import dev.layeredconfig.internal.format.TreeNode.Scalar;
import dev.layeredconfig.internal.format.TreeNode.Sequence;
import dev.layeredconfig.internal.format.TreeNode.Style;
import dev.layeredconfig.internal.sops.EncryptedValue;
import dev.layeredconfig.internal.sops.EncryptionRule;
import org.jspecify.annotations.Nullable;

/**
 * A node of a document, and where it stands in the text. An edit replaces only such
 * spans, so all other bytes stay.
 *
 * @param end the end of its last value, or of the comments below that
 * @param flow whether it is a map or list in brackets
 * @param trailing the comments after its last child
 */
record Outline(TreeNode node, int start, int end, boolean flow, List<Child> children, List<Comment> trailing) {

	static Outline ofScalar(TreeNode node, int start, int end) {
		return new Outline(node, start, end, false, List.of(), List.of());
	}

	boolean isList() {
		return this.node instanceof Sequence;
	}

	/** Returns a scalar's text; nothing for a null, a map or a list. */
	String text() {
		return (this.node instanceof Scalar scalar && scalar.style() != Style.NULL) ? scalar.text() : "";
	}

	/** Returns the children, less the comments that sops writes as list items. */
	List<Child> entries() {
		return this.children.stream().filter((child) -> !child.isCommentItem()).toList();
	}

	/**
	 * An entry of a map or a list.
	 *
	 * @param key null in a list
	 * @param merge whether the key is YAML's merge key
	 * @param start where its key or dash is
	 * @param above the comments since the previous entry
	 * @param inline the comment at the end of its line
	 */
	record Child(@Nullable String key, boolean merge, int start, Outline value, List<Comment> above,
			@Nullable Comment inline) {

		Stream<Comment> comments() {
			return Stream.concat(this.above.stream(), Stream.ofNullable(this.inline));
		}

		private boolean isCommentItem() {
			return this.key == null && this.value.text().startsWith(EncryptedValue.START)
					&& this.value.text().endsWith(",type:comment]");
		}

	}

	/**
	 * A comment, from its {@code #} to the end of its line. The text has no {@code #}.
	 */
	record Comment(String text, int start) {

		/**
		 * Returns which of an entry's comments sops encrypts. A marking comment stays
		 * unencrypted, and marks those after it.
		 * @param inMarkedSection whether the rule has marked the entry's map or list
		 */
		static List<Comment> encryptedAmong(List<Comment> comments, boolean inMarkedSection, EncryptionRule rule) {
			List<Comment> encrypted = new ArrayList<>();
			Predicate<String> marking = rule.markingComments();
			boolean marked = inMarkedSection;
			for (Comment comment : comments) {
				boolean markedBefore = marked;
				marked |= marking.test(comment.text());
				if (rule.encrypts(markedBefore) && rule.encrypts(marked) && !comment.text().isEmpty()) {
					encrypted.add(comment);
				}
			}
			return encrypted;
		}

		boolean isEncrypted() {
			return this.text.startsWith(EncryptedValue.START);
		}

		int end() {
			return this.start + 1 + this.text.length();
		}

	}

}
