package dev.layeredconfig.internal.format;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;

import dev.layeredconfig.internal.format.TreeNode.Mapping;
import dev.layeredconfig.internal.format.TreeNode.Member;
import dev.layeredconfig.internal.format.TreeNode.Scalar;
import dev.layeredconfig.internal.format.TreeNode.Sequence;
import dev.layeredconfig.internal.format.TreeNode.Style;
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
 * Parses YAML into trees from SnakeYAML's events, which keeps scalars as written and lets
 * the limits stop a huge file early. Merge keys are marked here but applied later.
 */
public final class YamlTreeParser {

	private static final String TAGS = "tag:yaml.org,2002:";

	private static final Pattern NUMBER = Pattern.compile("-?\\d++(\\.\\d++)?");

	private final Map<String, Anchored> anchors = new HashMap<>();

	/** The lines of the anchors that stand alone as a value, until an alias uses them. */
	private final Map<String, Integer> loneAnchors = new HashMap<>();

	private final Parser parser;

	private final TreeSizeCounter counter;

	private YamlTreeParser(Parser parser, TreeSizeCounter counter) {
		this.parser = parser;
		this.counter = counter;
	}

	/** Returns the documents that are not empty. */
	public static List<Mapping> parse(String text, Limits limits) {
		return parse(text, limits, SyntaxErrors.NO_WARNINGS);
	}

	/** Also gives warnings, each of which starts with a line's number. */
	static List<Mapping> parse(String text, Limits limits, Consumer<String> warnings) {
		return parse(text, new YamlFastPathParser(text), new TreeSizeCounter(limits), warnings);
	}

	/** Same result as {@link #parse}, but faster for a file that sops wrote. */
	public static List<Mapping> parseWithFastPath(String text, Limits limits) {
		YamlFastPathParser fastPath = new YamlFastPathParser(text);
		TreeSizeCounter counter = new TreeSizeCounter(limits);
		fastPath.read(counter, limits);
		return parse(text, fastPath, counter, SyntaxErrors.NO_WARNINGS);
	}

	private static List<Mapping> parse(String text, YamlFastPathParser fastPath, TreeSizeCounter counter,
			Consumer<String> warnings) {
		LoaderOptions options = new LoaderOptions();
		options.setCodePointLimit(Integer.MAX_VALUE);
		YamlStreamReader characters = fastPath.rest();
		try {
			return new YamlTreeParser(new ParserImpl(characters, options), counter).documents(text, fastPath, warnings);
		}
		catch (MarkedYAMLException ex) {
			throw explain(ex, text, characters.getMark());
		}
		catch (YAMLException | IllegalArgumentException ex) {
			throw SyntaxErrors.error(text, characters.getLine() + 1, "is not valid YAML; check its escapes and quotes");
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
		return SyntaxErrors.error(text, mark.getLine() + 1, "is not valid YAML; " + fix);
	}

	private List<Mapping> documents(String text, YamlFastPathParser fastPath, Consumer<String> warnings) {
		List<Mapping> documents = new ArrayList<>();
		Map<String, Integer> lines = fastPath.keyLines();
		while (!this.parser.checkEvent(Event.ID.StreamEnd)) {
			if (this.parser.getEvent() instanceof NodeEvent event) {
				TreeNode root = (documents.isEmpty() && !fastPath.members().isEmpty())
						? mapping(fastPath.members(), lines, Collections.min(lines.values()), 1) : node(event, 1);
				if (root instanceof Mapping mapping) {
					documents.add(mapping);
				}
				else if (!(root instanceof Scalar scalar && scalar.style() == Style.NULL)) {
					throw SyntaxErrors.error(text, line(event),
							"the top level is not a map; write 'key: value', with the space");
				}
			}
		}
		this.loneAnchors.values()
			.stream()
			.sorted()
			.forEach((line) -> warnings
				.accept(line + " has an unused anchor, so its value is empty; quote a value that starts with &"));
		return documents;
	}

	private TreeNode node(NodeEvent event, int depth) {
		if (event instanceof AliasEvent) {
			Anchored anchored = this.anchors.get(event.getAnchor());
			if (anchored == null) {
				throw SyntaxErrors.error(line(event),
						"an alias has no finished anchor above it; quote a value that starts with *");
			}
			this.loneAnchors.remove(event.getAnchor());
			this.counter.addValues(anchored.values());
			this.counter.addCharacters(anchored.characters());
			return anchored.node();
		}
		long before = this.counter.values();
		long charactersBefore = this.counter.characters();
		TreeNode node = (event instanceof ScalarEvent scalar)
				? new Scalar(scalar.getValue(), style(scalar), line(event)) : collection(event, depth);
		if (node instanceof Scalar scalar) {
			this.counter.addCharacters(scalar.text().length());
		}
		if (this.counter.values() == before) {
			this.counter.addValues(1);
		}
		if (event.getAnchor() != null) {
			if (node instanceof Scalar scalar && scalar.style() == Style.NULL && scalar.text().isEmpty()) {
				this.loneAnchors.put(event.getAnchor(), line(event));
			}
			this.anchors.put(event.getAnchor(),
					new Anchored(node, this.counter.values() - before, this.counter.characters() - charactersBefore));
		}
		return node;
	}

	private TreeNode collection(NodeEvent start, int depth) {
		this.counter.addCollection(depth);
		if (start.is(Event.ID.SequenceStart)) {
			List<TreeNode> items = new ArrayList<>();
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
				throw SyntaxErrors.duplicateKey(line(event), first);
			}
			boolean merge = key.equals("<<") && event instanceof ScalarEvent scalar && scalar.isPlain();
			TreeNode value = node((NodeEvent) this.parser.getEvent(), depth + 1);
			// SnakeYAML gives an omitted value the next token's line; use the key's.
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
			SyntaxErrors.refuseLookalikeKey(key, line(event));
			// Like Spring Boot, bracket a numeric key so that 1.5 is not split.
			return (key.charAt(0) <= '9' && NUMBER.matcher(key).matches()) ? "[" + key + "]" : key;
		}
		TreeNode node = node(event, depth + 1);
		if (node instanceof Scalar scalar) {
			return scalar.text();
		}
		if (node instanceof Sequence list && list.items().size() == 1 && list.items().get(0) instanceof Scalar only) {
			return "[" + only.text() + "]";
		}
		throw SyntaxErrors.error(line(event), "a key is a list or map; quote a key or value that starts with [ or {");
	}

	private static Style style(ScalarEvent scalar) {
		String tag = scalar.getTag();
		if (tag == null) {
			return scalar.isPlain() ? Style.ofUnquotedYaml(scalar.getValue()) : Style.TEXT;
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

	private record Anchored(TreeNode node, long values, long characters) {
	}

}
