package dev.layeredconfig.oracle;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** The values of one source, as a tree whose names are spelt as that source has them. */
sealed interface Node {

	Stream<Leaf> leaves();

	Node mapLeaves(UnaryOperator<Leaf> change);

	record Leaf(Scalar type, String text) implements Node {

		@Override
		public Stream<Leaf> leaves() {
			return Stream.of(this);
		}

		@Override
		public Node mapLeaves(UnaryOperator<Leaf> change) {
			return change.apply(this);
		}

	}

	record Items(List<Node> items) implements Node {

		@Override
		public Stream<Leaf> leaves() {
			return this.items.stream().flatMap(Node::leaves);
		}

		@Override
		public Node mapLeaves(UnaryOperator<Leaf> change) {
			return new Items(this.items.stream().map((item) -> item.mapLeaves(change)).toList());
		}

	}

	record Entries(Map<String, Node> entries) implements Node {

		@Override
		public Stream<Leaf> leaves() {
			return this.entries.values().stream().flatMap(Node::leaves);
		}

		@Override
		public Entries mapLeaves(UnaryOperator<Leaf> change) {
			Map<String, Node> changed = new LinkedHashMap<>();
			this.entries.forEach((name, node) -> changed.put(name, node.mapLeaves(change)));
			return new Entries(changed);
		}

	}

}
