package dev.layeredconfig.oracle;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

import dev.layeredconfig.oracle.Node.Entries;
import dev.layeredconfig.oracle.Node.Items;
import dev.layeredconfig.oracle.Node.Leaf;

/** All that one start is given, and its text in each source's syntax. */
record Inputs(Map<Source, Entries> trees) {

	/** Left unquoted, so that YAML makes numbers and booleans of them. */
	private static final Pattern PLAIN_YAML = Pattern.compile("[\\w$][\\w.,${}-]*");

	void writeFiles(Path dir) throws IOException {
		Files.createDirectories(dir);
		Files.writeString(dir.resolve("application.yml"), yaml());
		Files.writeString(dir.resolve("application.properties"), properties());
	}

	List<String> arguments() {
		return flat(Source.ARGUMENTS).entrySet().stream().map((entry) -> "--" + entry).toList();
	}

	Map<String, Object> variables() {
		Map<String, Object> variables = new LinkedHashMap<>();
		flat(Source.VARIABLES).forEach((key, text) -> variables
			.put(key.replaceAll("[.\\[]", "_").replaceAll("[]-]", "").toUpperCase(Locale.ROOT), text));
		return variables;
	}

	Map<String, String> flat(Source source) {
		Map<String, String> values = new LinkedHashMap<>();
		flatten("", this.trees.get(source), values);
		return values;
	}

	String describeFiles() {
		return "# application.yml\n" + yaml() + "\n# application.properties\n" + properties();
	}

	String describe() {
		return describeFiles() + "\n# arguments\n" + String.join("\n", arguments()) + "\n\n# variables\n"
				+ variables().entrySet().stream().map((entry) -> entry + "\n").collect(Collectors.joining());
	}

	private String yaml() {
		return yaml(this.trees.get(Source.YAML), "").stripLeading() + "\n";
	}

	private static String yaml(Node node, String indent) {
		if (node instanceof Leaf leaf) {
			return " " + (PLAIN_YAML.matcher(leaf.text()).matches() ? leaf.text() : quoted(leaf.text()));
		}
		StringBuilder text = new StringBuilder();
		if (node instanceof Items list) {
			list.items().forEach((item) -> text.append("\n" + indent + "-" + yaml(item, indent + "  ")));
			return text.isEmpty() ? " []" : text.toString();
		}
		((Entries) node).entries()
			.forEach((name, value) -> text.append("\n" + indent + yamlKey(name) + ":" + yaml(value, indent + "  ")));
		return text.isEmpty() ? " {}" : text.toString();
	}

	/** Boot's YAML loader throws on an unquoted number as a key inside a list. */
	private static String yamlKey(String name) {
		return Character.isLetter(name.charAt(0)) ? name : quoted(name);
	}

	private static String quoted(String text) {
		return "'" + text.replace("'", "''") + "'";
	}

	private String properties() {
		StringBuilder text = new StringBuilder();
		flat(Source.PROPERTIES).forEach((key, value) -> text.append(key + "=" + escaped(value) + "\n"));
		return text.toString();
	}

	private static String escaped(String value) {
		return value.replace("\\", "\\\\")
			.replaceFirst("^ ", "\\\\ ")
			.chars()
			.mapToObj((letter) -> (letter < 128) ? Character.toString(letter) : "\\u%04x".formatted(letter))
			.collect(Collectors.joining());
	}

	private static void flatten(String key, Node node, Map<String, String> values) {
		if (node instanceof Leaf leaf) {
			values.put(key, leaf.text());
		}
		else if (node instanceof Items list) {
			if (list.items().isEmpty()) {
				values.put(key, "");
			}
			for (int i = 0; i < list.items().size(); i++) {
				flatten(key + "[" + i + "]", list.items().get(i), values);
			}
		}
		else {
			((Entries) node).entries()
				.forEach((name, value) -> flatten(key + ((key.isEmpty() || name.startsWith("[")) ? "" : ".") + name,
						value, values));
		}
	}

	enum Source {

		YAML, PROPERTIES, VARIABLES, ARGUMENTS

	}

}
