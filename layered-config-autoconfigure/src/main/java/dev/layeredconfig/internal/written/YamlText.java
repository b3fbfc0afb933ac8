package dev.layeredconfig.internal.written;

import java.io.IOException;
import java.io.StringReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

import dev.layeredconfig.internal.stack.Source;
import dev.layeredconfig.internal.stack.SourceInfo;
import dev.layeredconfig.internal.stack.Stack;
import dev.layeredconfig.internal.stack.Value;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.DumperOptions;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.constructor.SafeConstructor;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;
import org.yaml.snakeyaml.representer.Representer;

import org.springframework.boot.origin.OriginLookup;
import org.springframework.boot.origin.TextResourceOrigin;
import org.springframework.core.io.Resource;
import org.springframework.util.ResourceUtils;
import org.springframework.util.StringUtils;
import org.springframework.util.function.SingletonSupplier;

/**
 * The text of one of Boot's YAML files. Boot keeps only what YAML made of it, such as 83
 * for {@code 0123} and false for {@code no}, so the file is read once more.
 */
public final class YamlText {

	private static final Map<SourceInfo, YamlText> BY_SOURCE = Collections.synchronizedMap(new WeakHashMap<>());

	/** An unquoted value, after its anchor or tag. */
	private static final Pattern PLAIN_VALUE = Pattern.compile("(?:[&!]\\S*\\s+){0,2}([^\\s,\\]}]+)");

	private static final Set<Tag> RETYPED = Set.of(Tag.BOOL, Tag.INT, Tag.FLOAT);

	private final List<String> lines;

	private final SingletonSupplier<List<AlteredKey>> alteredKeys;

	private YamlText(String text) {
		this.lines = List.of(text.split("\\r\\n|[\\n\\r\\u0085\\u2028\\u2029]"));
		this.alteredKeys = SingletonSupplier.of(() -> alteredKeysIn(text));
	}

	/** Returns how a number or boolean is written, if that differs from its own text. */
	public static @Nullable String writtenForm(Value value, Stack stack) {
		TextResourceOrigin origin = (value.served() instanceof Number || value.served() instanceof Boolean)
				? originOf(value, stack) : null;
		String written = (origin != null) ? of(value, origin).valueAt(Objects.requireNonNull(origin.getLocation()))
				: null;
		// The file may have changed since Boot read it.
		return (written != null && !written.equals(value.served().toString()) && value.served().equals(load(written)))
				? written : null;
	}

	/**
	 * Returns how a key above a value is written, if YAML made another text of it.
	 * @param loaded the key as Boot has it
	 */
	public static @Nullable String writtenKey(String loaded, Value value, Stack stack) {
		TextResourceOrigin origin = value.name().contains("[" + loaded + "]") ? originOf(value, stack) : null;
		if (origin == null) {
			return null;
		}
		TextResourceOrigin.Location at = Objects.requireNonNull(origin.getLocation());
		return of(value, origin).alteredKeys.obtain()
			.stream()
			.filter((key) -> key.loaded().equals(loaded) && key.isAbove(at))
			.map(AlteredKey::written)
			.findFirst()
			.orElse(null);
	}

	private static @Nullable TextResourceOrigin originOf(Value value, Stack stack) {
		Source source = (value.entry() == null) ? stack.source(value.source().name()) : null;
		return (source != null
				&& OriginLookup.getOrigin(source.original(), value.name()) instanceof TextResourceOrigin origin
				&& origin.getResource() != null && origin.getLocation() != null) ? origin : null;
	}

	private static YamlText of(Value value, TextResourceOrigin origin) {
		return BY_SOURCE.computeIfAbsent(value.source(),
				(source) -> new YamlText(read(Objects.requireNonNull(origin.getResource()))));
	}

	/** Gives no text for what should not be read twice, such as a pipe or a server. */
	private static String read(Resource file) {
		try {
			boolean local = file.isFile() ? Files.isRegularFile(file.getFile().toPath())
					: ResourceUtils.isJarURL(file.getURL());
			return (local && !String.valueOf(file.getFilename()).endsWith(".properties"))
					? StringUtils.trimLeadingCharacter(file.getContentAsString(StandardCharsets.UTF_8), '\uFEFF') : "";
		}
		catch (IOException ex) {
			return "";
		}
	}

	private @Nullable String valueAt(TextResourceOrigin.Location location) {
		String line = (location.getLine() < this.lines.size()) ? this.lines.get(location.getLine()) : "";
		if (location.getColumn() >= line.codePointCount(0, line.length())) {
			return null;
		}
		Matcher value = PLAIN_VALUE.matcher(line)
			.region(line.offsetByCodePoints(0, location.getColumn()), line.length());
		return value.lookingAt() ? value.group(1) : null;
	}

	private static @Nullable Object load(String scalar) {
		try {
			return yaml().load(scalar);
		}
		catch (YAMLException | NumberFormatException ex) {
			return null;
		}
	}

	private static Yaml yaml() {
		LoaderOptions options = new LoaderOptions();
		options.setMaxAliasesForCollections(Integer.MAX_VALUE);
		options.setCodePointLimit(Integer.MAX_VALUE);
		return new Yaml(new SafeConstructor(options), new Representer(new DumperOptions()), new DumperOptions(),
				options);
	}

	private static List<AlteredKey> alteredKeysIn(String text) {
		List<AlteredKey> found = new ArrayList<>();
		Set<Node> seen = new HashSet<>();
		try {
			yaml().composeAll(new StringReader(text)).forEach((document) -> collect(document, seen, found));
		}
		catch (YAMLException ex) {
			// The file has changed since Boot read it.
			return List.of();
		}
		return found;
	}

	private static void collect(Node node, Set<Node> seen, List<AlteredKey> found) {
		if (node instanceof SequenceNode list && seen.add(node)) {
			list.getValue().forEach((item) -> collect(item, seen, found));
		}
		if (node instanceof MappingNode map && seen.add(node)) {
			for (NodeTuple member : map.getValue()) {
				if (member.getKeyNode() instanceof ScalarNode key && RETYPED.contains(key.getTag())
						&& !isOwnText(key.getValue())) {
					found.add(new AlteredKey(key.getValue(), String.valueOf(load(key.getValue())),
							member.getValueNode().getStartMark(), member.getValueNode().getEndMark()));
				}
				collect(member.getValueNode(), seen, found);
			}
		}
	}

	private static boolean isOwnText(String scalar) {
		return scalar.matches("[1-9]\\d*") || scalar.equals(String.valueOf(load(scalar)));
	}

	/** A key that YAML has altered, and where its value starts and ends. */
	private record AlteredKey(String written, String loaded, Mark start, Mark end) {

		boolean isAbove(TextResourceOrigin.Location value) {
			return compare(this.start, value) <= 0 && compare(this.end, value) >= 0;
		}

		private static int compare(Mark mark, TextResourceOrigin.Location location) {
			return (mark.getLine() != location.getLine()) ? mark.getLine() - location.getLine()
					: mark.getColumn() - location.getColumn();
		}

	}

}
