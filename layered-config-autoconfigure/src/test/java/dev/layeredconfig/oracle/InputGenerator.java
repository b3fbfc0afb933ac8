package dev.layeredconfig.oracle;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

import dev.layeredconfig.oracle.Inputs.Source;
import dev.layeredconfig.oracle.Node.Entries;
import dev.layeredconfig.oracle.Node.Items;
import dev.layeredconfig.oracle.Node.Leaf;
import dev.layeredconfig.oracle.Shape.Data;
import dev.layeredconfig.oracle.Shape.MapOf;
import dev.layeredconfig.oracle.Shape.Member;
import dev.layeredconfig.oracle.Shape.OptionalOf;
import dev.layeredconfig.oracle.Shape.Root;
import dev.layeredconfig.oracle.Shape.Sequence;
import dev.layeredconfig.oracle.Shape.TypeVariable;

/**
 * Makes up values for generated types. Each source is drawn on its own, so sources shadow
 * and complete each other.
 */
final class InputGenerator {

	/** The prefix of the values that placeholders refer to: one for each scalar type. */
	private static final String SHARED = "shared";

	private static final List<Source> FILES = List.of(Source.YAML, Source.PROPERTIES);

	private final Dice dice;

	private final List<Root> roots;

	InputGenerator(Dice dice, List<Root> roots) {
		this.dice = dice;
		this.roots = roots;
	}

	Inputs inputs() {
		Map<Source, Entries> trees = new EnumMap<>(Source.class);
		for (Source source : Source.values()) {
			Map<String, Node> entries = new LinkedHashMap<>();
			for (Root root : this.roots) {
				if (source == Source.YAML || this.dice.oneIn(2)) {
					entries.put(root.prefix(), node(root.type(), source, source == Source.YAML || this.dice.oneIn(2)));
				}
			}
			entries.put(SHARED, sharedValues(source));
			trees.put(source, new Entries(entries));
		}
		return new Inputs(trees);
	}

	/** Edits the files: a type's values are written anew, changed a little, or kept. */
	Inputs edit(Inputs inputs) {
		Map<Source, Entries> trees = new EnumMap<>(inputs.trees());
		for (Source file : FILES) {
			Map<String, Node> entries = new LinkedHashMap<>(trees.get(file).entries());
			for (Root root : this.roots) {
				if (this.dice.oneIn(4)) {
					entries.put(root.prefix(), node(root.type(), file, true));
				}
				else if (!this.dice.oneIn(4)) {
					entries.computeIfPresent(root.prefix(), (prefix, node) -> edited(node));
				}
			}
			if (this.dice.oneIn(2)) {
				entries.put(SHARED, sharedValues(file));
			}
			trees.put(file, new Entries(entries));
		}
		return new Inputs(trees);
	}

	/** Edits only the order of the files' keys, which {@code Map.equals} does not see. */
	Inputs reorder(Inputs inputs) {
		Map<Source, Entries> trees = new EnumMap<>(inputs.trees());
		FILES.forEach((file) -> trees.put(file, (Entries) reordered(trees.get(file))));
		return new Inputs(trees);
	}

	/** Puts in one value that does not convert. A higher source may well shadow it. */
	Inputs withBadValue(Inputs inputs) {
		Source file = this.dice.pick(FILES);
		Entries tree = inputs.trees().get(file);
		List<Leaf> candidates = this.roots.stream()
			.flatMap((root) -> Stream.ofNullable(tree.entries().get(root.prefix())))
			.flatMap(Node::leaves)
			.filter((leaf) -> !leaf.type().acceptsAnyText())
			.toList();
		if (candidates.isEmpty()) {
			return inputs;
		}
		Leaf victim = this.dice.pick(candidates);
		Map<Source, Entries> trees = new EnumMap<>(inputs.trees());
		trees.put(file, tree.mapLeaves((leaf) -> (leaf == victim) ? new Leaf(leaf.type(), "%junk") : leaf));
		return new Inputs(trees);
	}

	/** Every source gets some, because Boot makes no property source of an empty file. */
	private Entries sharedValues(Source source) {
		Map<String, Node> values = new LinkedHashMap<>();
		for (Scalar type : this.dice.shuffled(List.of(Scalar.values()))) {
			if (source == Source.YAML || values.size() < 2) {
				values.put(type.name().toLowerCase(Locale.ROOT), new Leaf(type, this.dice.pick(type.texts)));
			}
		}
		return new Entries(values);
	}

	/**
	 * @param deep whether the longest key below this shape has to be set
	 */
	private Node node(Shape shape, Source source, boolean deep) {
		if (shape instanceof Data data) {
			return members(data, source, deep);
		}
		if (shape instanceof Sequence sequence) {
			return items(sequence.element(), source, deep);
		}
		if (shape instanceof MapOf map) {
			return entries(map, source, deep);
		}
		if (shape instanceof OptionalOf optional) {
			return node(optional.content(), source, deep);
		}
		return (shape instanceof TypeVariable variable) ? node(variable.argument(), source, deep)
				: leaf((Scalar) shape);
	}

	/** Sets at least one member, because Boot refuses a list with a gap. */
	private Node members(Data data, Source source, boolean deep) {
		List<Member> byDepth = data.members()
			.stream()
			.sorted(Comparator.comparingInt((member) -> member.shape().depth()))
			.toList();
		Member certain = byDepth.get(deep ? byDepth.size() - 1 : 0);
		Map<String, Node> entries = new LinkedHashMap<>();
		for (Member member : this.dice.shuffled(data.members())) {
			if (member == certain || this.dice.oneIn(2)) {
				Node node = node(member.shape(), source, deep && member == certain);
				boolean emptied = member != certain && this.dice.oneIn(8);
				entries.put(spelling(member.key(), source), emptied ? emptied(node, member.shape()) : node);
			}
		}
		// Further down it would often be inside a list, where Boot refuses it.
		if (this.roots.stream().anyMatch((root) -> root.type() == data) && this.dice.oneIn(4)) {
			entries.put("unknown", leaf(Scalar.TEXT));
		}
		return new Entries(entries);
	}

	private static Node emptied(Node node, Shape shape) {
		if (shape instanceof Sequence) {
			return new Items(List.of());
		}
		return (shape instanceof MapOf) ? new Entries(Map.of()) : node;
	}

	private Node items(Shape element, Source source, boolean deep) {
		if (element instanceof Scalar type && this.dice.oneIn(3)) {
			return new Leaf(type, type.texts.get(1) + "," + type.texts.get(0));
		}
		List<Node> items = new ArrayList<>();
		for (int count = size(element); items.size() < count;) {
			items.add(node(element, source, deep && items.isEmpty()));
		}
		return new Items(items);
	}

	private Node entries(MapOf map, Source source, boolean deep) {
		Map<String, Node> entries = new LinkedHashMap<>();
		for (String key : this.dice.shuffled(mapKeys(map.key(), source)).subList(0, size(map.value()))) {
			entries.put(key, node(map.value(), source, deep && entries.isEmpty()));
		}
		return new Entries(entries);
	}

	private int size(Shape element) {
		return this.dice.between(1, (element.depth() > 2) ? 2 : 3);
	}

	private static List<String> mapKeys(Scalar type, Source source) {
		if (type != Scalar.TEXT) {
			return (type == Scalar.COLOUR) ? List.of("red", "GREEN", "dark-blue") : List.of("1", "20", "3");
		}
		return (source == Source.VARIABLES) ? List.of("eu", "us", "zone9")
				: List.of("eu", "us", "zone9", "eu-west", "X-Tenant", "snake_case", "[a.b]", "[/files/**]");
	}

	private Leaf leaf(Scalar type) {
		String text = this.dice.pick(type.texts);
		String shared = SHARED + "." + type.name().toLowerCase(Locale.ROOT);
		return new Leaf(type, switch (this.dice.between(0, 11)) {
			case 0, 1 -> "${" + shared + "}";
			case 2 -> "${NOT_SET:" + text + "}";
			case 3 -> "${SHARED_" + type.name() + ":${" + shared + "}}";
			default -> text;
		});
	}

	private String spelling(String dashed, Source source) {
		if (source == Source.VARIABLES) {
			return this.dice.oneIn(6) ? dashed.replace('-', '_') : dashed;
		}
		return this.dice.pick(List.of(dashed, dashed, JavaSource.camelCase(dashed), dashed.replace('-', '_')));
	}

	/** Changes some values, and drops or reorders some elements and entries. */
	private Node edited(Node node) {
		if (node instanceof Leaf leaf) {
			return this.dice.oneIn(5) ? leaf(leaf.type()) : leaf;
		}
		if (node instanceof Items list) {
			return new Items(rearranged(list.items()).stream().map(this::edited).toList());
		}
		Map<String, Node> before = ((Entries) node).entries();
		Map<String, Node> after = new LinkedHashMap<>();
		rearranged(List.copyOf(before.keySet())).forEach((name) -> after.put(name, edited(before.get(name))));
		return new Entries(after);
	}

	private Node reordered(Node node) {
		if (node instanceof Entries map) {
			Map<String, Node> entries = new LinkedHashMap<>();
			for (String name : this.dice.shuffled(map.entries().keySet())) {
				entries.put(name, reordered(map.entries().get(name)));
			}
			return new Entries(entries);
		}
		return (node instanceof Items list) ? new Items(list.items().stream().map(this::reordered).toList()) : node;
	}

	private <T> List<T> rearranged(List<T> items) {
		List<T> result = this.dice.oneIn(3) ? this.dice.shuffled(items) : items;
		return (result.size() > 1 && this.dice.oneIn(6)) ? result.subList(1, result.size()) : result;
	}

}
