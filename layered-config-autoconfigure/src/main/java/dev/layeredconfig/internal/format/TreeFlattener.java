package dev.layeredconfig.internal.format;

import java.util.ArrayList;
import java.util.Base64;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.internal.format.TreeNode.EntryNode;
import dev.layeredconfig.internal.format.TreeNode.Mapping;
import dev.layeredconfig.internal.format.TreeNode.Member;
import dev.layeredconfig.internal.format.TreeNode.Scalar;
import dev.layeredconfig.internal.format.TreeNode.Sequence;
import dev.layeredconfig.spi.Entry;
import dev.layeredconfig.spi.Limits;
import dev.layeredconfig.spi.SourceException;

import org.springframework.util.StringUtils;

/**
 * Flattens parsed documents into entries with Spring Boot keys, like {@code a.b[0].c}.
 */
public final class TreeFlattener {

	private final String name;

	private final Limits limits;

	private final Consumer<String> warnings;

	private List<String> lists = new ArrayList<>();

	private List<Entry> entries = new ArrayList<>();

	private long keyCharacters;

	private TreeFlattener(String name, Limits limits, Consumer<String> warnings) {
		this.warnings = warnings;
		this.name = name;
		this.limits = limits;
	}

	/** Later documents override the keys of earlier ones, and replace whole lists. */
	public static List<Entry> entries(String name, List<? extends TreeNode> documents, Limits limits) {
		return entries(name, documents, limits, SyntaxErrors.NO_WARNINGS);
	}

	/** Also warns of each value that another in its document replaces. */
	public static List<Entry> entries(String name, List<? extends TreeNode> documents, Limits limits,
			Consumer<String> warnings) {
		TreeFlattener flattener = new TreeFlattener(name, limits, warnings);
		List<Entry> entries = DocumentMerger.merge(documents.stream().map(flattener::document).toList(), warnings);
		limits.checkKeys(entries.size());
		return entries;
	}

	/** Decodes a scalar that is tagged as binary. */
	public static byte[] binary(Scalar scalar) {
		try {
			return Base64.getDecoder().decode(StringUtils.trimAllWhitespace(scalar.text()));
		}
		catch (IllegalArgumentException ex) {
			throw SyntaxErrors.error(scalar.line(), "a !!binary value is not base64; encode it again");
		}
	}

	public static String join(String path, String key) {
		return (path.isEmpty() || key.startsWith("[")) ? path + key : path + "." + key;
	}

	/** Limits the full keys, which repeat their parents and can outgrow the file. */
	public static void checkKeyCharacters(long count, Limits limits) {
		if (count > limits.size()) {
			throw new SourceException(Kind.LIMIT, "its keys' full names add up to more than " + limits.size()
					+ " characters; if that is intended, raise layered-config.limits.size");
		}
	}

	private DocumentMerger.Document document(TreeNode root) {
		this.lists = new ArrayList<>();
		this.entries = new ArrayList<>();
		visit("", root, 1);
		return new DocumentMerger.Document(this.entries, this.lists);
	}

	private void visit(String path, TreeNode node, int depth) {
		if (node instanceof Mapping mapping) {
			this.limits.checkDepth(depth);
			Collection<Member> members = merged(mapping, depth);
			members.forEach((member) -> visit(join(path, member.key()), member.value(), depth + 1));
			addIfEmpty(members, path, mapping.line(), depth);
			return;
		}
		if (node instanceof Sequence sequence) {
			this.lists.add(path);
			this.limits.checkDepth(depth);
			for (int i = 0; i < sequence.items().size(); i++) {
				visit(path + "[" + i + "]", sequence.items().get(i), depth + 1);
			}
			addIfEmpty(sequence.items(), path, sequence.line(), depth);
		}
		else if (node instanceof Scalar scalar) {
			add(entry(path, scalar).at(this.name + ":" + scalar.line()));
		}
		else {
			add(((EntryNode) node).entry().withKey(path));
		}
	}

	private void addIfEmpty(Collection<?> children, String path, int line, int depth) {
		if (children.isEmpty() && depth > 1) {
			add(Entry.of(path, "").at(this.name + ":" + line));
		}
	}

	private void add(Entry entry) {
		this.keyCharacters += entry.key().length();
		checkKeyCharacters(this.keyCharacters, this.limits);
		this.entries.add(entry);
	}

	private static Entry entry(String key, Scalar scalar) {
		return switch (scalar.style()) {
			case TEXT -> Entry.of(key, scalar.text());
			case NULL -> Entry.of(key, "");
			case BINARY -> Entry.of(key, binary(scalar));
			case BARE -> {
				SyntaxErrors.refuseLookalikeValue(scalar.text(), scalar.line());
				SyntaxErrors.refuseLookalikeYaml(scalar.text(), scalar.line());
				yield Entry.of(key, scalar.text());
			}
			case TAGGED ->
				throw SyntaxErrors.error(scalar.line(), "has an unknown YAML tag; quote a value that starts with !");
		};
	}

	/** Applies YAML's merge key. Own keys win in any spelling, then earlier maps. */
	private Collection<Member> merged(Mapping mapping, int depth) {
		Map<String, Member> members = null;
		for (Member merge : mapping.members()) {
			if (merge.merge()) {
				this.limits.checkDepth(depth);
				members = new LinkedHashMap<>();
				Map<String, String> inherited = new HashMap<>();
				for (TreeNode source : (merge.value() instanceof Sequence list) ? list.items()
						: List.of(merge.value())) {
					if (!(source instanceof Mapping other)) {
						throw SyntaxErrors.error(mapping.line(), "this map's << needs a map or a list of maps");
					}
					Collection<Member> offered = merged(other, depth + 1);
					for (Member member : offered) {
						if (!members.containsKey(member.key()) && !isOverridden(member.key(), inherited, mapping)) {
							members.put(member.key(), member);
						}
					}
					spellings(offered).forEach(inherited::putIfAbsent);
				}
			}
		}
		if (members == null) {
			return mapping.members();
		}
		Set<String> ownKeys = mapping.members().stream().map(Member::key).collect(Collectors.toSet());
		Map<String, String> taken = spellings(mapping.members());
		members.keySet().removeIf((key) -> !ownKeys.contains(key) && isOverridden(key, taken, mapping));
		for (Member own : mapping.members()) {
			if (!own.merge()) {
				members.put(own.key(), own);
			}
		}
		return members.values();
	}

	/** Tells whether another spelling of a key wins over it, and warns if so. */
	private boolean isOverridden(String key, Map<String, String> winners, Mapping mapping) {
		String winner = winners.get(DocumentMerger.relaxed(key));
		if (winner != null) {
			this.warnings.accept(DocumentMerger.respelled(this.name + ":" + mapping.line(), winner, key));
		}
		return winner != null;
	}

	/** Returns the keys as they are written, by their relaxed form. */
	private static Map<String, String> spellings(Collection<Member> members) {
		return members.stream()
			.map(Member::key)
			.collect(Collectors.toMap(DocumentMerger::relaxed, (key) -> key, (first, second) -> first));
	}

}
