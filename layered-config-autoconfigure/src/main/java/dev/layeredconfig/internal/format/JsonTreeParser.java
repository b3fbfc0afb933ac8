package dev.layeredconfig.internal.format;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

import dev.layeredconfig.internal.format.TreeNode.Mapping;
import dev.layeredconfig.internal.format.TreeNode.Member;
import dev.layeredconfig.internal.format.TreeNode.Scalar;
import dev.layeredconfig.internal.format.TreeNode.Sequence;
import dev.layeredconfig.internal.format.TreeNode.Style;
import dev.layeredconfig.spi.Limits;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.TokenStreamFactory;
import tools.jackson.core.TokenStreamLocation;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.util.JsonRecyclerPools;

/**
 * Parses JSON into a tree from Jackson's tokens, keeping numbers as they are written.
 */
public final class JsonTreeParser {

	// Our limits replace Jackson's. Buffers are not pooled, as they may hold secrets.
	private static final JsonFactory FACTORY = JsonFactory.builder()
		.disable(TokenStreamFactory.Feature.CANONICALIZE_PROPERTY_NAMES)
		.recyclerPool(JsonRecyclerPools.nonRecyclingPool())
		.streamReadConstraints(StreamReadConstraints.builder()
			.maxNestingDepth(Integer.MAX_VALUE)
			.maxStringLength(Integer.MAX_VALUE)
			.maxNumberLength(Integer.MAX_VALUE)
			.maxNameLength(Integer.MAX_VALUE)
			.build())
		.build();

	private final JsonParser parser;

	private final TreeSizeCounter counter;

	private final boolean keepDuplicates;

	private final Function<JsonParser, String> spelling;

	private JsonTreeParser(JsonParser parser, Limits limits, boolean keepDuplicates,
			Function<JsonParser, String> spelling) {
		this.spelling = spelling;
		this.parser = parser;
		this.counter = new TreeSizeCounter(limits);
		this.keepDuplicates = keepDuplicates;
	}

	/** Returns the top-level object or array; an empty file is an empty object. */
	public static TreeNode parse(String text, Limits limits, boolean keepDuplicates) {
		try (JsonParser parser = FACTORY.createParser(ObjectReadContext.empty(), text)) {
			return read(parser, limits, keepDuplicates, JsonParser::getString);
		}
		catch (JacksonException ex) {
			throw SyntaxErrors.error(text, line(ex.getLocation()),
					"is not valid JSON; look for a missing or extra comma or bracket, a comment, a decimal comma, "
							+ "a single backslash, or text outside double quotes");
		}
	}

	static TreeNode read(JsonParser parser, Limits limits, boolean keepDuplicates,
			Function<JsonParser, String> spelling) {
		JsonToken first = parser.nextToken();
		if (first == null) {
			return new Mapping(List.of(), 1);
		}
		JsonTreeParser builder = new JsonTreeParser(parser, limits, keepDuplicates, spelling);
		if (!first.isStructStart()) {
			throw SyntaxErrors.error(builder.line(), "the top level is not a JSON object or array; put it in { }");
		}
		TreeNode root = builder.node(1);
		if (parser.nextToken() != null) {
			throw SyntaxErrors.error(builder.line(),
					"more follows the end of the JSON document; keep one top-level value");
		}
		return root;
	}

	static int line(@Nullable TokenStreamLocation location) {
		return (location != null) ? Math.max(1, location.getLineNr()) : 1;
	}

	private int line() {
		return line(this.parser.currentTokenLocation());
	}

	private TreeNode node(int depth) {
		int line = line();
		JsonToken token = this.parser.currentToken();
		if (!token.isStructStart()) {
			this.counter.addValues(1);
			Style style = (token == JsonToken.VALUE_STRING) ? Style.TEXT
					: (token == JsonToken.VALUE_NULL) ? Style.NULL : Style.BARE;
			return new Scalar(this.spelling.apply(this.parser), style, line);
		}
		this.counter.addCollection(depth);
		return (token == JsonToken.START_OBJECT) ? mapping(depth, line) : sequence(depth, line);
	}

	private Sequence sequence(int depth, int line) {
		List<TreeNode> items = new ArrayList<>();
		while (this.parser.nextToken() != JsonToken.END_ARRAY) {
			items.add(node(depth + 1));
		}
		return new Sequence(List.copyOf(items), line);
	}

	private Mapping mapping(int depth, int line) {
		List<Member> members = new ArrayList<>();
		Map<String, Integer> lines = new HashMap<>();
		while (this.parser.nextToken() != JsonToken.END_OBJECT) {
			String key = this.parser.currentName();
			Integer first = this.keepDuplicates ? null : lines.put(key, line());
			if (first != null) {
				throw SyntaxErrors.duplicateKey(line(), first);
			}
			this.parser.nextToken();
			members.add(new Member(key, node(depth + 1), false));
		}
		return new Mapping(List.copyOf(members), line);
	}

}
