package dev.layeredconfig.internal.format;

import java.util.List;
import java.util.Set;

import dev.layeredconfig.spi.Entry;

/**
 * A node of a parsed document in any format. It keeps file order and line numbers.
 */
public sealed interface TreeNode {

	/** A single value, as it is written. */
	record Scalar(String text, Style style, int line) implements TreeNode {

		@Override
		public String toString() {
			return "Scalar[line " + this.line + "]";
		}

	}

	record Sequence(List<TreeNode> items, int line) implements TreeNode {
	}

	record Mapping(List<Member> members, int line) implements TreeNode {
	}

	/** A value already converted to an entry. Flattening supplies its key. */
	record EntryNode(Entry entry) implements TreeNode {
	}

	/** A key and its value; {@code merge} marks YAML's merge key. */
	record Member(String key, TreeNode value, boolean merge) {
	}

	/** How a scalar is written, which decides the types that it may have. */
	enum Style {

		/** Always a string, even if it looks like a number. */
		TEXT,

		/** Unquoted, so possibly a number, boolean or time. */
		BARE,

		NULL,

		/** Base64, tagged as binary. */
		BINARY,

		/** Text under a YAML tag that we do not know. */
		TAGGED;

		private static final Set<String> YAML_NULLS = Set.of("", "~", "null", "Null", "NULL");

		static Style ofUnquotedYaml(String text) {
			return (text.length() <= 4 && YAML_NULLS.contains(text)) ? NULL : BARE;
		}

	}

}
