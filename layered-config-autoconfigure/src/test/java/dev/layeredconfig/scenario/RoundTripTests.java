package dev.layeredconfig.scenario;

import java.io.IOException;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

import dev.layeredconfig.annotation.Strict;
import dev.layeredconfig.scenario.RandomTree.Tree;
import org.apache.commons.configuration2.INIConfiguration;
import org.apache.commons.configuration2.tree.ImmutableNode;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.yaml.snakeyaml.DumperOptions;
import org.yaml.snakeyaml.Yaml;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.dataformat.toml.TomlMapper;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.util.ObjectUtils;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * A random tree that another library has written to a layer reaches a strict type
 * unchanged. {@code -Doracle.seeds=200} runs more seeds, and {@code -Doracle.seed=17}
 * runs that one alone.
 */
class RoundTripTests {

	@RegisterExtension
	final App app = new App().with(Root.class);

	@ParameterizedTest
	@EnumSource
	void treeArrivesUnchanged(FileFormat format) {
		String file = "tree." + format.name().toLowerCase(Locale.ROOT);
		this.app.file(file, "")
			.yaml("layered-config.layers: %s:{dir}/%s".formatted((format == FileFormat.ENV) ? "dotenv" : "file", file))
			.start();
		ReloadEdits.seeds(8).forEach((seed) -> {
			Tree tree = new RandomTree(seed, format::canNameKey, format::canHoldText).next();
			String text = App.io(() -> format.write(tree.plain(), seed));
			this.app.file(file, text.getBytes(StandardCharsets.UTF_8));
			String what = "With -Doracle.seed=%d, from%n%s".formatted(seed, text);
			assertThat(this.app.config().reload().problems()).as(() -> what).isEmpty();
			assertThat(this.app.config().get(Root.class).tree()).as(() -> what).isEqualTo(tree);
		});
	}

	/** Spells a tree's keys as Spring does, for the formats that cannot nest. */
	private static Map<String, String> flatten(String key, Object node, Map<String, String> flat) {
		if (node instanceof Map<?, ?> map && !map.isEmpty()) {
			map.forEach((name, child) -> flatten(key.isEmpty() ? name.toString() : key + "." + name, child, flat));
		}
		else if (node instanceof List<?> list && !list.isEmpty()) {
			IntStream.range(0, list.size()).forEach((i) -> flatten(key + "[" + i + "]", list.get(i), flat));
		}
		else if (!key.isEmpty()) {
			flat.put(key, ObjectUtils.isEmpty(node) ? "" : node.toString());
		}
		return flat;
	}

	enum FileFormat {

		YAML {
			@Override
			String write(Map<String, Object> tree, long seed) {
				DumperOptions options = new DumperOptions();
				options.setDefaultFlowStyle(DumperOptions.FlowStyle.values()[(int) (seed % 3)]);
				return new Yaml(options).dump(document(tree));
			}
		},

		JSON {
			@Override
			String write(Map<String, Object> tree, long seed) {
				return JsonMapper.shared().writeValueAsString(document(tree));
			}
		},

		TOML {
			@Override
			String write(Map<String, Object> tree, long seed) {
				return TomlMapper.shared().writeValueAsString(document(tree));
			}
		},

		PROPERTIES {
			@Override
			String write(Map<String, Object> tree, long seed) throws IOException {
				Properties properties = new Properties();
				properties.putAll(flatten("app.tree", tree, new LinkedHashMap<>()));
				StringWriter text = new StringWriter();
				properties.store(text, null);
				return text.toString();
			}

			/** We drop a trailing space, and the JDK does not escape it. */
			@Override
			boolean canHoldText(String text) {
				return !text.endsWith(" ");
			}
		},

		INI {
			@Override
			String write(Map<String, Object> tree, long seed) throws Exception {
				ImmutableNode.Builder section = new ImmutableNode.Builder().name("app.tree");
				flatten("", tree, new LinkedHashMap<>()).forEach(
						(key, value) -> section.addChild(new ImmutableNode.Builder().name(key).value(value).create()));
				INIConfiguration ini = new INIConfiguration();
				ini.getNodeModel().setRootNode(new ImmutableNode.Builder().addChild(section.create()).create());
				StringWriter text = new StringWriter();
				ini.write(text);
				return text.toString();
			}

			/** The writer does not quote keys. */
			@Override
			boolean canNameKey(String key) {
				return key.matches("[^=:]*[^=: ]");
			}

			/** The writer quotes only for a comment sign, and INI has no escapes. */
			@Override
			boolean canHoldText(String text) {
				return text.equals(text.strip()) && text.matches("(?!')[^\"\r\n]*");
			}
		},

		/**
		 * A variable's name holds no awkward key, so the maps go in as JSON. A JSON
		 * string has the escapes of a double-quoted value.
		 */
		ENV {
			@Override
			String write(Map<String, Object> tree, long seed) {
				JsonMapper json = JsonMapper.shared();
				Map<String, String> variables = new LinkedHashMap<>();
				tree.forEach((field, value) -> {
					if (List.of("words", "integers", "decimals").contains(field)) {
						flatten(field, value, variables);
					}
					else {
						variables.put(field, json.writeValueAsString(value));
					}
				});
				return variables.entrySet()
					.stream()
					.map((each) -> "APP_TREE_"
							+ each.getKey().replace('[', '_').replace("]", "").toUpperCase(Locale.ROOT) + "="
							+ json.writeValueAsString(each.getValue()))
					.collect(Collectors.joining("\n"));
			}
		};

		abstract String write(Map<String, Object> tree, long seed) throws Exception;

		boolean canNameKey(String key) {
			return true;
		}

		boolean canHoldText(String text) {
			return true;
		}

		static Map<String, Object> document(Map<String, Object> tree) {
			return Map.of("app", Map.of("tree", tree));
		}

	}

	@Strict
	@ConfigurationProperties("app")
	record Root(Tree tree) {
	}

}
