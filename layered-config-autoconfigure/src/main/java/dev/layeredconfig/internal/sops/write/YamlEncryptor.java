package dev.layeredconfig.internal.sops.write;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.internal.format.Text;
import dev.layeredconfig.internal.format.TreeNode.Scalar;
import dev.layeredconfig.internal.format.TreeNode.Style;
import dev.layeredconfig.internal.sops.EncryptionRule;
import dev.layeredconfig.internal.sops.write.Outline.Child;
import dev.layeredconfig.internal.sops.write.Outline.Comment;
import dev.layeredconfig.spi.SourceException;
import org.jspecify.annotations.Nullable;

import org.springframework.util.StringUtils;

/**
 * Writes a plain YAML document as sops would: in block style, with aliases expanded, and
 * with values and comments encrypted.
 */
final class YamlEncryptor {

	private static final String INDENTATION = "    ";

	private final OutlinedText plain;

	private final EncryptionRule rule;

	private final Predicate<String> marking;

	private final DataKey key;

	YamlEncryptor(OutlinedText plain, EncryptionRule rule, DataKey key) {
		this.plain = plain;
		this.rule = rule;
		this.marking = rule.markingComments();
		this.key = key;
	}

	String document(Outline root) {
		return lines(root, new Section("", false), new ArrayList<>()).stream()
			.map((line) -> line + "\n")
			.collect(Collectors.joining());
	}

	/**
	 * Returns the lines of a map or list.
	 * @param moved takes a list's encrypted comments, which go above the list's key since
	 * sops 3.13.2 rejects a file that has them in a list
	 */
	private List<String> lines(Outline collection, Section section, List<Comment> moved) {
		List<String> lines = new ArrayList<>();
		List<Comment> movedOut = collection.isList() ? moved : null;
		for (Child child : collection.children()) {
			List<Comment> movedHere = collection.isList() ? moved : new ArrayList<>();
			List<String> comments = comments(child.comments().toList(), section, movedOut);
			// sops takes a comment beside anything but a scalar for part of that value.
			boolean beside = child.inline() != null && !collection.isList() && child.value().node() instanceof Scalar;
			String inline = beside ? " " + comments.remove(comments.size() - 1) : "";
			List<String> entry = entry(child, section, movedHere);
			if (!collection.isList()) {
				movedHere.forEach((comment) -> lines.add(movedComment(comment, section)));
			}
			lines.addAll(comments);
			entry.set(0, entry.get(0) + inline);
			lines.addAll(entry);
		}
		lines.addAll(comments(collection.trailing(), section, movedOut));
		return lines;
	}

	private List<String> entry(Child child, Section section, List<Comment> moved) {
		String name = child.key();
		Section inner = new Section((name != null) ? section.path() + name + ":" : section.path(),
				section.marked() || (name != null && this.rule.marks().test(name))
						|| child.comments().map(Comment::text).anyMatch(this.marking));
		String head = (name == null) ? "-" : child.merge() ? "!!merge <<:" : Quoting.yamlKey(name) + ":";
		Outline value = child.value();
		if (value.children().isEmpty()) {
			return new ArrayList<>(List.of(head + " " + leaf(value, inner)));
		}
		List<String> body = lines(value, inner, moved);
		List<String> lines = new ArrayList<>(List.of(head));
		body.forEach((line) -> lines.add(((name != null) ? INDENTATION : "  ") + line));
		if (name == null && !body.get(0).startsWith("#")) {
			lines.remove(0);
			lines.set(0, "- " + body.get(0));
		}
		return lines;
	}

	private String leaf(Outline value, Section section) {
		if (!(value.node() instanceof Scalar scalar)) {
			return value.isList() ? "[]" : "{}";
		}
		if (value.text().isEmpty()) {
			return (scalar.style() == Style.NULL) ? "null" : "\"\"";
		}
		if (this.rule.encrypts(section.marked())) {
			return this.key.encrypt(scalar, section.path());
		}
		if (scalar.style() == Style.BINARY) {
			return "!!binary " + StringUtils.trimAllWhitespace(scalar.text());
		}
		boolean typed = scalar.style() == Style.BARE && !DataKey.typeOf(scalar.text()).equals("str");
		return typed ? scalar.text() : Quoting.quoted(scalar.text());
	}

	private List<String> comments(List<Comment> comments, Section section, @Nullable List<Comment> moved) {
		List<String> lines = new ArrayList<>();
		List<Comment> due = Comment.encryptedAmong(comments, section.marked(), this.rule);
		for (Comment comment : comments) {
			if (!due.contains(comment)) {
				lines.add("#" + comment.text());
			}
			else if (moved != null) {
				moved.add(comment);
			}
			else {
				lines.add(encrypted(comment, section));
			}
		}
		return lines;
	}

	private String movedComment(Comment comment, Section section) {
		if (!this.rule.encrypts(section.marked())) {
			throw new SourceException(Kind.UNSUPPORTED,
					"line " + Text.lineAt(this.plain.text(), comment.start())
							+ ": sops 3.13.2 cannot read an encrypted "
							+ "comment in a list, and above the list it would stay unencrypted; remove it, or move it");
		}
		return encrypted(comment, section);
	}

	private String encrypted(Comment comment, Section section) {
		return "#" + this.key.encrypt(comment.text(), "comment", section.path().isEmpty() ? ":" : section.path());
	}

	/**
	 * Where something stands.
	 *
	 * @param path each key from the root, followed by a colon
	 * @param marked whether the rule has marked one of those entries
	 */
	private record Section(String path, boolean marked) {
	}

}
