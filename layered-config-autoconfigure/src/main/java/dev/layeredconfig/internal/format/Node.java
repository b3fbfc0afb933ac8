package dev.layeredconfig.internal.format;

import java.util.List;

import dev.layeredconfig.spi.Entry;

/**
 * A parsed document of any format, in file order and with line numbers.
 */
public sealed interface Node {

	/** A single value, as it is written. */
	record Scalar(String text, Style style, int line) implements Node {

		@Override
		public String toString() {
			return "Scalar[line " + this.line + "]";
		}

	}

	record Sequence(List<Node> items, int line) implements Node {
	}

	record Mapping(List<Member> members, int line) implements Node {
	}

	/** A value that is an entry already, but for its key. */
	record Ready(Entry entry) implements Node {
	}

	/** A key and its value; {@code merge} marks YAML's merge key. */
	record Member(String key, Node value, boolean merge) {
	}

	/** What a scalar's spelling says of its type. */
	enum Style {

		/** Text, whatever it looks like. */
		TEXT,

		/** Unquoted, so possibly a number, boolean or time. */
		BARE,

		NULL,

		/** Base64, tagged as binary. */
		BINARY,

		/** Text under a YAML tag that we do not know. */
		TAGGED

	}

}
