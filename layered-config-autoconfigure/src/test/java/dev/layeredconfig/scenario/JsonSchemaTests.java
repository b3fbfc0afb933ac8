package dev.layeredconfig.scenario;

import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.time.Duration;
import java.time.Period;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

import com.networknt.schema.InputFormat;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import dev.layeredconfig.Secret;
import dev.layeredconfig.Timeout;
import dev.layeredconfig.annotation.Strict;
import jakarta.validation.constraints.Max;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

import org.springframework.boot.configurationmetadata.ConfigurationMetadataRepositoryJsonBuilder;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.boot.convert.ApplicationConversionService;
import org.springframework.core.convert.ConversionException;
import org.springframework.util.unit.DataSize;

import static org.assertj.core.api.Assertions.assertThat;

class JsonSchemaTests {

	private static final SchemaRegistry VALIDATORS = SchemaRegistry
		.withDefaultDialect(SpecificationVersion.DRAFT_2020_12);

	private static JsonNode own;

	private static JsonNode all;

	private static Schema ownSchema;

	private static Schema allSchema;

	@BeforeAll
	static void print() {
		try (App app = App.create().with(Shop.class)) {
			own = Printed.by(app, "command=json-schema").json();
			all = Printed.by(app, "command=json-schema", "all=true").json();
		}
		ownSchema = VALIDATORS.getSchema(own);
		allSchema = VALIDATORS.getSchema(all);
	}

	private static boolean accepts(Schema schema, String yaml) {
		return schema.validate(yaml, InputFormat.YAML).isEmpty();
	}

	/** Follows a key down the schema, as an editor does to complete it. */
	private static JsonNode at(JsonNode schema, String key) {
		JsonNode node = schema;
		for (String name : key.split("\\.")) {
			node = node.findPath("properties").path(name);
		}
		return node;
	}

	@ParameterizedTest
	@ValueSource(strings = { "shop: { pause: 5s, read: infinite, size: 1MB, keep: 1y2m }",
			"shop: { pause: 5, read: 0 }", "shop: { pause: '${w}', workers: '${n:1}', mode: '${m}', code: '${c}' }",
			"shop: { pause: , mode: , routes: }", "shop: { mode: READ_ONLY }", "shop: { mode: false }",
			"shop: { maxConn: 1, max_conn: 2 }", "shop.workers: 1", "shop: { routes: { eu: { port: 1 }, us.port: 2 } }",
			"shop: { routes.eu.port: 1 }", "shop: { code: A-1 }", "shop: { waits: [ 1s, PT2S ] }",
			"shop: { waits: '1s,2s' }", "shop:", "other: { any: thing }",
			"layered-config: { layers: [ 'file:a.yml', { location: 'dir:b', filter: x } ], mine: { a: 1 } }" })
	void acceptsWhatBinds(String yaml) {
		assertThat(ownSchema.validate(yaml, InputFormat.YAML)).isEmpty();
		assertThat(allSchema.validate(yaml, InputFormat.YAML)).isEmpty();
	}

	@ParameterizedTest
	@ValueSource(strings = { "shop: { pause: 5 seconds }", "shop: { read: 5 seconds }", "shop: { read: -1 }",
			"shop: { pause: 1.5 }", "shop: { size: 1 megabyte }", "shop: { keep: 1 year }", "shop: { waits: [ soon ] }",
			"shop: { workers: 500 }", "shop: { wrokers: 5 }", "shop: { mode: loud }", "shop: { code: a }",
			"shop: { routes: { eu: { prot: 1 } } }", "layered-config: { timeout: 5 seconds }",
			"layered-config: { unknown-keys: shout }", "layered-config: { watch: { enabled: maybe } }" })
	void refusesWhatDoesNot(String yaml) {
		assertThat(accepts(ownSchema, yaml)).isFalse();
		assertThat(accepts(allSchema, yaml)).isFalse();
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', quoteCharacter = '`',
			textBlock = """
					false | server: { port: abc }
					false | server: { shutdown: slowly }
					false | spring: { lifecycle: { timeout-per-shutdown-phase: 5 seconds } }
					false | server: { tomcat: { max-swallow-size: 2 megabytes } }
					false | management: { metrics: { enable: { jvm: maybe } } }
					true  | server: { port: '${PORT:0}', shutdown: GRACEFUL, mine: 1, error: { include-message: anything } }
					true  | spring: { main: { banner-mode: false }, config: { location: [ a, b ] }, profiles: { active: '@p@' } }
					true  | logging: { level: { root: warn, web: { a: info }, org: { acme: { db: DEBUG } }, a.b: false } }
					true  | management: { metrics: { enable: { jvm: { gc: false } } }, endpoints: { web: { exposure: { include: '*' } } } }
					true  | { debug: { mine: 1 }, server: 5, spring: { profiles: { group: { prod: [ a ], dev: b } } } }
					""")
	void wholeClassPathIsCheckedOnlyOnRequest(boolean valid, String yaml) {
		assertThat(accepts(allSchema, yaml)).isEqualTo(valid);
		assertThat(accepts(ownSchema, yaml)).isTrue();
	}

	@Test
	void completesEveryKeyThatBootsOwnReaderFinds() throws IOException {
		var builder = ConfigurationMetadataRepositoryJsonBuilder.create();
		for (URL url : Collections
			.list(getClass().getClassLoader().getResources("META-INF/spring-configuration-metadata.json"))) {
			try (InputStream json = url.openStream()) {
				builder.withJsonResource(json);
			}
		}
		Set<String> keys = builder.build().getAllProperties().keySet();
		assertThat(keys).hasSizeGreaterThan(500).noneMatch((key) -> at(all, key).isMissingNode());
		assertThat(keys).filteredOn((key) -> key.startsWith("layered-config."))
			.contains("layered-config.sops.age-key-files")
			.allMatch((key) -> at(own, key).has("description"));
	}

	@Test
	void carriesDescriptionsDefaultsHintsAndDeprecations() {
		assertThat(at(all, "server.port").get("default").asInt()).isEqualTo(8080);
		assertThat(at(all, "server.port").get("description").asString()).contains("port");
		assertThat(at(all, "server.shutdown").findValue("enum")).map(JsonNode::asString)
			.containsExactly("graceful", "immediate");
		assertThat(at(all, "logging.level.root").findValuesAsString("const")).contains("debug");
		assertThat(at(own, "layered-config.layers").findValuesAsString("const")).contains("sops:");
		assertThat(at(all, "server.error.include-message").get("deprecated").asBoolean()).isTrue();
		assertThat(at(all, "server.error.include-message").get("description").asString())
			.contains("use spring.web.error.include-message");
		assertThat(at(all, "logging.file").has("deprecated")).isFalse();
		assertThat(all.toString()).doesNotContain("default-pin");
	}

	@Test
	void leavesOutPatternsThatJavaScriptWouldRefuse() {
		assertThat(at(own, "shop.code").findValuesAsString("pattern")).hasSize(2);
		assertThat(Stream.of("shop.range", "shop.escape", "shop.brace"))
			.allMatch((key) -> at(own, key).findValues("pattern").isEmpty());
	}

	@Test
	void keysOfATypeStandDirectlyBelowItsPrefix() {
		assertThat(own.at("/properties/shop/properties").propertyNames()).contains("workers");
	}

	@Test
	void keepsTheRulesOfAjvsStrictMode() {
		assertStrict(own);
		assertStrict(all);
	}

	private static void assertStrict(JsonNode schema) {
		Map<String, List<String>> keywordsByType = Map.of("object",
				List.of("properties", "patternProperties", "additionalProperties"), "array",
				List.of("items", "minItems", "maxItems"), "string", List.of("pattern", "minLength", "maxLength"),
				"integer", List.of("minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum"));
		// The only list of types that it allows is one type and null.
		JsonNode type = schema.path("type");
		assertThat(!type.isArray() || (type.size() == 2 && type.get(1).asString().equals("null"))).isTrue();
		List<String> allowed = new ArrayList<>(List.of("$schema", "$defs", "$ref", "type", "anyOf", "not", "enum",
				"const", "description", "default", "deprecated"));
		allowed.addAll(keywordsByType
			.getOrDefault((type.isArray() ? type.get(0) : type).asString("").replace("number", "integer"), List.of()));
		assertThat(allowed.containsAll(schema.propertyNames())).as(() -> schema.propertyNames().toString()).isTrue();
		for (String pattern : schema.path("patternProperties").propertyNames()) {
			assertThat(schema.path("properties").propertyNames()).noneMatch(Pattern.compile(pattern).asPredicate());
		}
		Stream.of("anyOf", "properties", "$defs")
			.forEach((name) -> schema.path(name).forEach(JsonSchemaTests::assertStrict));
		Stream.of("items", "additionalProperties", "not")
			.map(schema::path)
			.filter(JsonNode::isObject)
			.forEach(JsonSchemaTests::assertStrict);
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', textBlock = """
			duration  | java.time.Duration                     | 5ms;-3us;+7;1ns;2d;P1DT2H3M4.5S;-PT1M;P2D;PT-1,25S
			timeout   | dev.layeredconfig.Timeout              | 5ms;-3s;0;infinite;P1DT2H3M4.5S;-PT1M;P2D;PT-1S
			data-size | org.springframework.util.unit.DataSize | 5B;10 MB;-1;+2GB;1TB;3KB;1KiB
			period    | java.time.Period                       | 5;-1y2m3w4d;3w;P1Y2M3W4D;-P1D
			""")
	void patternsAcceptExactlyWhatTheConvertersDo(String definition, Class<?> type, String examples) {
		Pattern pattern = Pattern.compile(own.at("/$defs/" + definition).findValue("pattern").asString());
		Random random = new Random(Long.getLong("oracle.seed", 1));
		String[] seeds = examples.split(";");
		int accepted = 0;
		for (int i = 0; i < 8000; i++) {
			String text = mutate(seeds[random.nextInt(seeds.length)], random);
			boolean converts = converts(text, type);
			accepted += converts ? 1 : 0;
			// Whether PT1H-61M is negative takes arithmetic.
			if (converts || type != Timeout.class || !text.matches("(?i)(?=.*P.*-).*\\d[DHM].*\\d.*")) {
				assertThat(pattern.matcher(text).find()).as("'%s'", text).isEqualTo(converts);
			}
		}
		assertThat(accepted).isBetween(1000, 7000);
	}

	private static String mutate(String seed, Random random) {
		String alphabet = "0159+-., pPtTdDhHmMsSnuyYwWkKGBbi";
		StringBuilder text = new StringBuilder(seed);
		for (int edits = random.nextInt(4); edits > 0; edits--) {
			int at = random.nextInt(text.length() + 1);
			text.replace(at, at + random.nextInt(3),
					random.nextInt(4) == 0 ? "" : String.valueOf(alphabet.charAt(random.nextInt(alphabet.length()))));
		}
		return text.toString();
	}

	private static boolean converts(String text, Class<?> type) {
		try {
			// An empty value counts as unset, and never reaches Timeout.
			if (type != Timeout.class || !text.isEmpty()) {
				ApplicationConversionService.getSharedInstance().convert(text, type);
			}
			return true;
		}
		catch (ConversionException ex) {
			return false;
		}
	}

	@Strict
	@ConfigurationProperties("shop")
	record Shop(Duration pause, Timeout read, DataSize size, Period keep, List<Duration> waits, @Max(64) int workers,
			int maxConn, Mode mode, Map<String, Route> routes, @DefaultValue("default-pin") Secret pin,
			@jakarta.validation.constraints.Pattern(regexp = "[A-Z]+-\\d{1,3}") String code,
			@jakarta.validation.constraints.Pattern(regexp = "[\\w-.]+") String range,
			@jakarta.validation.constraints.Pattern(regexp = "a\\@b") String escape,
			@jakarta.validation.constraints.Pattern(regexp = "a}") String brace) {
	}

	record Route(int port) {
	}

	enum Mode {

		READ_ONLY, OFF

	}

}
