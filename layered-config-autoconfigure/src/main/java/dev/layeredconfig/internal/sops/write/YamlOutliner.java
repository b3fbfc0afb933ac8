package dev.layeredconfig.internal.sops.write;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.internal.format.TreeNode;
import dev.layeredconfig.internal.format.TreeNode.Mapping;
import dev.layeredconfig.internal.format.TreeNode.Member;
import dev.layeredconfig.internal.format.TreeNode.Sequence;
import dev.layeredconfig.internal.sops.write.Outline.Child;
import dev.layeredconfig.internal.sops.write.Outline.Comment;
import dev.layeredconfig.spi.SourceException;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.events.AliasEvent;
import org.yaml.snakeyaml.events.CollectionStartEvent;
import org.yaml.snakeyaml.events.Event;
import org.yaml.snakeyaml.events.NodeEvent;
import org.yaml.snakeyaml.events.ScalarEvent;
import org.yaml.snakeyaml.parser.Parser;
import org.yaml.snakeyaml.parser.ParserImpl;
import org.yaml.snakeyaml.reader.StreamReader;

/**
 * Finds where the nodes and comments of parsed YAML stand, by following SnakeYAML's
 * events alongside the trees.
 */
final class YamlOutliner {

	private final Deque<Event> events = new ArrayDeque<>();

	private final Deque<Comment> comments = new ArrayDeque<>();

	private final Map<String, Outline> anchors = new HashMap<>();

	private final String text;

	/** The position of each code point, since SnakeYAML counts those. */
	private final int[] positions;

	private YamlOutliner(String text) {
		this.text = text;
		this.positions = IntStream.rangeClosed(0, text.length())
			.filter((i) -> i == text.length() || !Character.isLowSurrogate(text.charAt(i)))
			.toArray();
	}

	static List<Outline> outline(String text, List<Mapping> documents) {
		YamlOutliner outliner = new YamlOutliner(text);
		outliner.readEvents();
		List<Outline> outlines = new ArrayList<>();
		for (Mapping document : documents) {
			while (!outliner.events.element().is(Event.ID.MappingStart)) {
				outliner.events.remove();
			}
			Outline root = outliner.node(document, -1);
			List<Comment> trailing = new ArrayList<>(root.trailing());
			if (outlines.size() == documents.size() - 1) {
				trailing.addAll(outliner.comments);
			}
			outlines.add(new Outline(document, root.start(), root.end(), root.flow(), root.children(), trailing));
		}
		return outlines;
	}

	/**
	 * SnakeYAML's own comment events refuse some valid files, so the gaps are searched.
	 */
	private void readEvents() {
		LoaderOptions options = new LoaderOptions();
		options.setCodePointLimit(Integer.MAX_VALUE);
		Parser parser = new ParserImpl(new StreamReader(this.text), options);
		int searched = 0;
		try {
			while (!parser.checkEvent(Event.ID.StreamEnd)) {
				Event event = parser.getEvent();
				this.events.add(event);
				if (event instanceof ScalarEvent scalar && !isOmitted(scalar)) {
					int start = at(event.getStartMark());
					findComments(searched, isBlock(scalar) ? Lines.end(this.text, start) : start);
					searched = at(event.getEndMark());
				}
			}
		}
		catch (YAMLException ex) {
			throw new SourceException(Kind.MALFORMED,
					"holds a control character, which YAML allows only as an escape in double quotes");
		}
		findComments(searched, this.text.length());
	}

	private void findComments(int from, int to) {
		int position = from;
		while (position < to) {
			if (this.text.charAt(position) == '#' && (position == from || this.text.charAt(position - 1) <= ' ')) {
				int end = Lines.end(this.text, position);
				this.comments.add(new Comment(this.text.substring(position + 1, end), position));
				position = end;
			}
			position++;
		}
	}

	private Outline node(TreeNode node, int parentColumn) {
		NodeEvent event = (NodeEvent) this.events.remove();
		int start = at(event.getStartMark());
		int end = at(event.getEndMark());
		if (event instanceof AliasEvent) {
			Outline anchored = this.anchors.getOrDefault(event.getAnchor(), Outline.ofScalar(node, start, end));
			return new Outline(node, start, end, anchored.flow(), anchored.children(), anchored.trailing());
		}
		// A block scalar's last line end is left to the line that it ends.
		Outline outline = (event instanceof CollectionStartEvent opening) ? collection(node, opening, parentColumn)
				: Outline.ofScalar(node, start, (end > start && this.text.charAt(end - 1) == '\n') ? end - 1 : end);
		if (event.getAnchor() != null) {
			this.anchors.put(event.getAnchor(), outline);
		}
		return outline;
	}

	private Outline collection(TreeNode node, CollectionStartEvent opening, int parentColumn) {
		List<Child> children = new ArrayList<>();
		boolean flow = opening.isFlow();
		// The opening event of a block list ends just before or just after its first
		// dash.
		int end = at(opening.getEndMark()) - 1;
		while (this.events.element() instanceof NodeEvent next) {
			int start = (flow || node instanceof Mapping) ? at(next.getStartMark()) : nextToken(Math.max(0, end));
			Child child = (node instanceof Mapping mapping)
					? member(mapping.members().get(children.size()), start, flow)
					: child(new Member("", ((Sequence) node).items().get(children.size()), false), false, start,
							start + 1, flow);
			children.add(child);
			end = child.value().end();
		}
		int closing = at(this.events.remove().getEndMark());
		int start = at(opening.getStartMark());
		if (flow) {
			return new Outline(node, start, closing, true, children, children.isEmpty() ? List.of() : take(closing));
		}
		int column = Math.max(parentColumn + 1, Lines.column(this.text, children.get(0).start()));
		List<Comment> trailing = new ArrayList<>();
		while (!this.comments.isEmpty() && this.comments.element().start() < closing
				&& Lines.column(this.text, this.comments.element().start()) >= column) {
			end = this.comments.element().end();
			trailing.add(this.comments.remove());
		}
		return new Outline(node, start, end, false, children, trailing);
	}

	private Child member(Member member, int start, boolean flow) {
		// A key is a scalar, or a list of one for a bracketed key.
		NodeEvent key = (NodeEvent) this.events.remove();
		Event last = key;
		while (key.is(Event.ID.SequenceStart) && !last.is(Event.ID.SequenceEnd)) {
			last = this.events.remove();
		}
		int next = nextToken(at(last.getEndMark()));
		return child(member, true, start, this.text.startsWith(":", next) ? next + 1 : at(last.getEndMark()), flow);
	}

	/**
	 * Reads the value of an entry.
	 * @param afterIndicator the position after the entry's colon or dash
	 */
	private Child child(Member member, boolean inMap, int start, int afterIndicator, boolean flow) {
		Event next = this.events.element();
		List<Comment> above = take(start);
		boolean block = next instanceof CollectionStartEvent opening && !opening.isFlow();
		List<Comment> beside = block ? take(Lines.end(this.text, start)) : List.of();
		Outline value = node(member.value(), Lines.column(this.text, start));
		if (next instanceof ScalarEvent scalar && isOmitted(scalar)) {
			value = Outline.ofScalar(member.value(), afterIndicator, afterIndicator);
		}
		if (!block && !flow) {
			beside = take(Lines.end(this.text, value.end()));
		}
		above.addAll(beside.subList(0, Math.max(0, beside.size() - 1)));
		return new Child(inMap ? member.key() : null, member.merge(), start, value, above,
				beside.isEmpty() ? null : beside.get(beside.size() - 1));
	}

	private List<Comment> take(int before) {
		List<Comment> taken = new ArrayList<>();
		while (!this.comments.isEmpty() && this.comments.element().start() < before) {
			taken.add(this.comments.remove());
		}
		return taken;
	}

	private int nextToken(int from) {
		int position = from;
		while (position < this.text.length() && " \t\r\n#".indexOf(this.text.charAt(position)) >= 0) {
			position = (this.text.charAt(position) == '#') ? Lines.end(this.text, position) : position + 1;
		}
		return position;
	}

	private int at(Mark mark) {
		return this.positions[mark.getIndex()];
	}

	private static boolean isOmitted(ScalarEvent scalar) {
		return scalar.isPlain() && scalar.getValue().isEmpty() && scalar.getTag() == null && scalar.getAnchor() == null;
	}

	private static boolean isBlock(ScalarEvent scalar) {
		return scalar.isLiteral() || scalar.isFolded();
	}

}
