package dev.layeredconfig.internal.sops.write;

import java.util.ArrayList;
import java.util.List;

import dev.layeredconfig.internal.format.TreeNode;
import dev.layeredconfig.internal.format.TreeNode.Mapping;
import dev.layeredconfig.internal.format.TreeNode.Member;
import dev.layeredconfig.internal.format.TreeNode.Scalar;
import dev.layeredconfig.internal.format.TreeNode.Sequence;
import dev.layeredconfig.internal.format.TreeNode.Style;
import dev.layeredconfig.internal.sops.write.Outline.Child;

/** Finds where the nodes of parsed JSON stand. The text is known to be valid. */
final class JsonOutliner {

	private final String text;

	private int position;

	private JsonOutliner(String text) {
		this.text = text;
	}

	static List<Outline> outline(String text, List<Mapping> documents) {
		return documents.stream().map(new JsonOutliner(text)::node).toList();
	}

	private Outline node(TreeNode node) {
		int start = nextToken();
		if (node instanceof Scalar scalar) {
			this.position = (scalar.style() == Style.TEXT) ? afterString(start) : start + scalar.text().length();
			return Outline.ofScalar(node, start, this.position);
		}
		this.position++;
		List<Child> children = new ArrayList<>();
		if (node instanceof Mapping mapping) {
			for (Member member : mapping.members()) {
				int key = nextToken();
				this.position = afterString(key);
				children.add(new Child(member.key(), false, key, node(member.value()), List.of(), null));
			}
		}
		else {
			for (TreeNode item : ((Sequence) node).items()) {
				children.add(new Child(null, false, nextToken(), node(item), List.of(), null));
			}
		}
		this.position = nextToken() + 1;
		return new Outline(node, start, this.position, true, children, List.of());
	}

	private int nextToken() {
		while (" \t\r\n,:".indexOf(this.text.charAt(this.position)) >= 0) {
			this.position++;
		}
		return this.position;
	}

	private int afterString(int opening) {
		int closing = opening + 1;
		while (this.text.charAt(closing) != '"') {
			closing += (this.text.charAt(closing) == '\\') ? 2 : 1;
		}
		return closing + 1;
	}

}
