package dev.layeredconfig.internal.format;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

import dev.layeredconfig.internal.format.Node.Mapping;
import dev.layeredconfig.internal.format.Node.Member;
import dev.layeredconfig.internal.format.Node.Scalar;
import dev.layeredconfig.internal.format.Node.Sequence;
import dev.layeredconfig.internal.format.Node.Style;
import dev.layeredconfig.spi.Limits;
import dev.layeredconfig.spi.SourceException;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.events.AliasEvent;
import org.yaml.snakeyaml.events.Event;
import org.yaml.snakeyaml.events.NodeEvent;
import org.yaml.snakeyaml.events.ScalarEvent;
import org.yaml.snakeyaml.parser.Parser;
import org.yaml.snakeyaml.parser.ParserImpl;

/**
 * Builds trees from SnakeYAML's events, so that no scalar is converted and the limits
 * hold while the file is read. Merge keys are marked but not applied.
 */
public final class YamlTree {

	private static final String TAGS = "tag:yaml.org,2002:";

	private static final Set<String> NULLS = Set.of("", "~", "null", "Null", "NULL");

	private static final Pattern NUMBER = Pattern.compile("-?\\d++(\\.\\d++)?");

	private final Map<String, Anchored> anchors = new HashMap<>();

	private final Parser parser;

	private final Tally tally;

	private YamlTree(Parser parser, Tally tally) {
		this.parser = parser;
		this.tally = tally;
	}

	/** Gives the documents that are not empty. */
	public static List<Mapping> parse(String text, Limits limits) {
		return parse(text, new YamlHead(text), new Tally(limits));
	}

	/** Gives the same as {@link #parse}, but sooner for a file laid out as by sops. */
	public static List<Mapping> parseRegular(String text, Limits limits) {
		YamlHead head = new YamlHead(text);
		Tally tally = new Tally(limits);
		head.read(tally, limits);
		return parse(text, head, tally);
	}

	private static List<Mapping> parse(String text, YamlHead head, Tally tally) {
		LoaderOptions options = new LoaderOptions();
		options.setCodePointLimit(Integer.MAX_VALUE);
		YamlCharacters characters = head.rest();
		try {
			return new YamlTree(new ParserImpl(characters, options), tally).documents(text, head);
		}
		catch (MarkedYAMLException ex) {
			throw explain(ex, text, characters.getMark());
		}
		catch (YAMLException | IllegalArgumentException ex) {
			throw Syntax.error(text, characters.getLine() + 1, "is not valid YAML; check its escapes and quotes");
		}
	}

	private static SourceException explain(MarkedYAMLException ex, String text, Mark reached) {
		Mark mark = (ex.getProblemMark() != null) ? ex.getProblemMark() : reached;
		String context = String.valueOf(ex.getContext());
		String fix = "check the indentation, and quote a value that holds ': ' or starts with a symbol";
		if (text.startsWith("\t", mark.getIndex())) {
			fix = "it has a tab where YAML needs spaces";
		}
		else if (context.contains("quoted scalar") && ex.getContextMark() != null) {
			mark = ex.getContextMark();
			fix = "close the quotes, and put a value with backslashes in single quotes";
		}
		else if (context.contains("simple key") && ex.getContextMark() != null) {
			mark = ex.getContextMark();
			fix = "a key needs a colon and a space after it";
		}
		return Syntax.error(text, mark.getLine() + 1, "is not valid YAML; " + fix);
	}

	private List<Mapping> documents(String text, YamlHead head) {
		List<Mapping> documents = new ArrayList<>();
		while (!this.parser.checkEvent(Event.ID.StreamEnd)) {
			if (this.parser.getEvent() instanceof NodeEvent event) {
				Node root = (documents.isEmpty() && !head.members().isEmpty())
						? mapping(head.members(), head.keyLines(), Collections.min(head.keyLines().values()), 1)
						: node(event, 1);
				if (root instanceof Mapping mapping) {
					documents.add(mapping);
				}
				else if (!(root instanceof Scalar scalar && scalar.style() == Style.NULL)) {
					throw Syntax.error(text, line(event),
							"the top level is not a map; write 'key: value', with the space");
				}
			}
		}
		return documents;
	}

	private Node node(NodeEvent event, int depth) {
		if (event instanceof AliasEvent) {
			Anchored anchored = this.anchors.get(event.getAnchor());
			if (anchored == null) {
				throw Syntax.error(line(event),
						"an alias has no finished anchor above it; quote a value that starts with *");
			}
			this.tally.addValues(anchored.values());
			this.tally.addCharacters(anchored.characters());
			return anchored.node();
		}
		long before = this.tally.values();
		long charactersBefore = this.tally.characters();
		Node node = (event instanceof ScalarEvent scalar) ? new Scalar(scalar.getValue(), style(scalar), line(event))
				: collection(event, depth);
		if (node instanceof Scalar scalar) {
			this.tally.addCharacters(scalar.text().length());
		}
		if (this.tally.values() == before) {
			this.tally.addValues(1);
		}
		if (event.getAnchor() != null) {
			this.anchors.put(event.getAnchor(),
					new Anchored(node, this.tally.values() - before, this.tally.characters() - charactersBefore));
		}
		return node;
	}

	private Node collection(NodeEvent start, int depth) {
		this.tally.addCollection(depth);
		if (start.is(Event.ID.SequenceStart)) {
			List<Node> items = new ArrayList<>();
			while (this.parser.getEvent() instanceof NodeEvent item) {
				items.add(node(item, depth + 1));
			}
			return new Sequence(List.copyOf(items), line(start));
		}
		return mapping(new ArrayList<>(), new HashMap<>(), line(start), depth);
	}

	private Mapping mapping(List<Member> members, Map<String, Integer> lines, int start, int depth) {
		while (this.parser.getEvent() instanceof NodeEvent event) {
			String key = key(event, depth);
			Integer first = lines.put(key, line(event));
			if (first != null) {
				throw Syntax.duplicateKey(line(event), first);
			}
			boolean merge = key.equals("<<") && event instanceof ScalarEvent scalar && scalar.isPlain();
			Node value = node((NodeEvent) this.parser.getEvent(), depth + 1);
			// SnakeYAML places a value that is left out at whatever comes next.
			boolean leftOut = value instanceof Scalar empty && empty.style() == Style.NULL && empty.text().isEmpty();
			members.add(new Member(key, leftOut ? new Scalar("", Style.NULL, line(event)) : value, merge));
		}
		return new Mapping(List.copyOf(members), start);
	}

	private String key(NodeEvent event, int depth) {
		if (event instanceof ScalarEvent scalar && event.getAnchor() == null) {
			String key = scalar.getValue();
			if (!scalar.isPlain() || key.isEmpty()) {
				return key;
			}
			Syntax.refuseLookalikeKey(key, line(event));
			// Boot brackets a number, which keeps 1.5 in one piece.
			return (key.charAt(0) <= '9' && NUMBER.matcher(key).matches()) ? "[" + key + "]" : key;
		}
		Node node = node(event, depth + 1);
		if (node instanceof Scalar scalar) {
			return scalar.text();
		}
		if (node instanceof Sequence list && list.items().size() == 1 && list.items().get(0) instanceof Scalar only) {
			return "[" + only.text() + "]";
		}
		throw Syntax.error(line(event), "a key is a list or map; quote a key or value that starts with [ or {");
	}

	static Style plainStyle(String text) {
		return (text.length() <= 4 && NULLS.contains(text)) ? Style.NULL : Style.BARE;
	}

	private static Style style(ScalarEvent scalar) {
		String tag = scalar.getTag();
		if (tag == null) {
			return scalar.isPlain() ? plainStyle(scalar.getValue()) : Style.TEXT;
		}
		return switch (tag.startsWith(TAGS) ? tag.substring(TAGS.length()) : "") {
			case "str" -> Style.TEXT;
			case "int", "float", "bool", "timestamp" -> Style.BARE;
			case "null" -> Style.NULL;
			case "binary" -> Style.BINARY;
			default -> Style.TAGGED;
		};
	}

	private static int line(Event event) {
		return event.getStartMark().getLine() + 1;
	}

	private record Anchored(Node node, long values, long characters) {
	}

}
