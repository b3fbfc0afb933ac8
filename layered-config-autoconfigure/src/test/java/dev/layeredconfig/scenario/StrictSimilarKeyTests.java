package dev.layeredconfig.scenario;

import java.math.BigDecimal;
import java.util.List;
import java.util.Map;

import dev.layeredconfig.annotation.Fixed;
import dev.layeredconfig.annotation.Strict;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

import static org.assertj.core.api.Assertions.assertThat;

/** Of two keys that look alike, a strict type gets both, or a message names them. */
@ExtendWith(OutputCaptureExtension.class)
class StrictSimilarKeyTests {

	@RegisterExtension
	final App app = new App().with(Site.class);

	private App layer(String text) {
		return this.app.file("site.yml", text).yaml("layered-config.layers: file:{dir}/site.yml");
	}

	private Site site() {
		return this.app.config().get(Site.class);
	}

	@Test
	void keysThatAStrictMapKeepsApartDrawNoWarning(CapturedOutput output) {
		layer("site: { texts: { Foo: a, foo: b }, hosts: { A.port: 1, a.port: 2 } }\nother: { Foo: a, foo: b }")
			.start();
		assertThat(site().texts()).isEqualTo(Map.of("Foo", "a", "foo", "b"));
		assertThat(output).containsOnlyOnce("both set").contains("both set other.foo");
	}

	@Test
	void similarKeysThatAReloadBringsDrawAWarning(CapturedOutput output) {
		layer("other.foo: a").start();
		layer("other: { bob:hunter2: a, Bob:hunter2: b }").config().reload();
		assertThat(output.getOut().lines().filter((line) -> line.contains("both set"))).singleElement()
			.asString()
			.doesNotContain("hunter2");
	}

	@Test
	void similarKeysWithOneValueNeedNoBrackets() {
		this.app.yaml("site.texts: { Foo: a, foo: a }").start();
		assertThat(site().texts()).isEqualTo(Map.of("Foo", "a", "foo", "a"));
	}

	@ParameterizedTest
	@ValueSource(booleans = { true, false })
	void spellingsOfAnEnumConstantNameOneEntry(boolean inLayer) {
		String text = "site.by-mode: { READ_ONLY.port: 1, read-only.name: a }\nsite.modes: { read only: b }";
		(inLayer ? layer(text) : this.app.yaml(text)).start();
		assertThat(site().byMode()).isEqualTo(Map.of(Mode.READ_ONLY, new Host(1, "a")));
		assertThat(site().modes()).isEqualTo(Map.of(Mode.READ_ONLY, "b"));
	}

	@Test
	void variableReplacesTheEntryOfAnEnumConstant() {
		this.app.env("SITE_MODES_READ_ONLY", "b").yaml("site.modes.readOnly: a").start();
		assertThat(site().modes()).isEqualTo(Map.of(Mode.READ_ONLY, "b"));
	}

	@Test
	void variableWithOtherWordsAddsItsOwnEntry() {
		this.app.env("SITE_TEXTS_A_B", "2").yaml("site.texts.ab: '1'").start();
		assertThat(site().texts()).isEqualTo(Map.of("ab", "1", "a.b", "2"));
	}

	@Test
	void variableAddsNoSecondEntryDeepInAMapOfObjects() {
		this.app.env("SITE_ANY_A_EU_WEST", "y").yaml("site.any.a.eu-west: x").start();
		assertThat(site().any()).isEqualTo(Map.of("a", Map.of("eu-west", "y")));
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', textBlock = """
			texts: { Foo: "${mem@a}", foo: b }                          | texts.foo
			lists: { A: [ "${mem@a}" ], a: [ b ] }                      | lists.a[0]
			lists: { /a: [ "${mem@a}" ] }                               | lists.a[0]
			numbers.-1: ${mem@a}                                        | numbers.1
			hosts: { A: { port: 1, name: "${mem@a}" }, a: { port: 2 } } | hosts.a.name
			""")
	void referenceIsFetchedAlthoughASimilarKeyIsOverridden(String text, String overridden) {
		this.app.store.put("a", "fetched");
		layer("site." + text).start("--site." + overridden + "=higher");
		assertThat(site().toString()).contains("fetched", "higher");
	}

	@Test
	void reloadListsAChangedKeyAlthoughASimilarOneIsOverridden() {
		layer("site.texts: { Foo: a, foo: b }").start("--site.texts.foo=x");
		assertThat(layer("site.texts: { Foo: c, foo: b }").config().reload().changedKeys())
			.containsExactly("site.texts.Foo");
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', textBlock = """
			numbers: { "1": a, "01": b }          | convert to the same Integer
			any: { a: x, a.b: y }                 | site.any.a.b
			any: { n: { a.b: y, a: x } }          | site.any.n.a.b
			lists: { a: x, "a[0]": y }            | site.lists.a[0]
			hosts.a: { port: 1, Port: 2 }         | both set site.hosts.a.Port
			""")
	void keyThatIsSkippedDrawsAWarning(String text, String warning, CapturedOutput output) {
		this.app.yaml("site." + text).start();
		assertThat(output).containsOnlyOnce("only one of").contains(warning);
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', textBlock = """
			SITE_NUMBERS | { "1": "hunter2", "01": "b" }           | convert to the same Integer
			SITE_ANY     | { "a": "hunter2", "a.b": "y" }          | is a key below it
			SITE_ANY     | { "a.b": "hunter2", "a": { "b": "y" } } | also sets a.b
			SITE_HOSTS   | { "a": { "port": 1, "Port": 2 } }       | both set site.hosts.a.Port
			""")
	void keyThatIsSkippedInJsonTextDrawsAWarning(String variable, String json, String warning, CapturedOutput output) {
		this.app.env(variable, json).start();
		assertThat(output).containsOnlyOnce(warning).contains(variable).doesNotContain("hunter2");
	}

	@Test
	void emptyKeyInJsonTextIsAProblem() {
		assertThat(this.app.env("SITE_TEXTS", "{ \"\": \"a\" }").report()).contains("empty map key");
	}

	@Test
	void higherSourceReplacesAnEntryWithoutAWarning(CapturedOutput output) {
		this.app.yaml("site: { numbers: { 1: a }, any.a.b: x, lists.a: [ x ] }")
			.start("--site.numbers.01=b", "--site.any.a=y", "--site.lists.a=y");
		assertThat(site().numbers()).isEqualTo(Map.of(1, "b"));
		assertThat(output).doesNotContain("only one of");
	}

	@ParameterizedTest
	@ValueSource(strings = { "any: { a: { no: x } }", "texts: { no: { a: x } }" })
	void nestedKeyThatYamlChangesDrawsAWarning(String text, CapturedOutput output) {
		this.app.yaml("site." + text).start();
		assertThat(output).containsOnlyOnce("has the key no");
	}

	@ParameterizedTest
	@ValueSource(strings = { "\"texts\": { \"[/a]\": 1.10 }", "\"lists\": { \"a\": [ 1.5, 1e3 ] }",
			"\"exact\": 0.12345678901234567890123, \"any\": { \"a\": 1.10 }" })
	void numberThatApplicationJsonChangesDrawsAWarning(String members, CapturedOutput output) {
		this.app.env("SPRING_APPLICATION_JSON", "{ \"site\": { " + members + " } }").start();
		assertThat(output).containsOnlyOnce("is changed by Boot's JSON parser");
	}

	@Test
	void entryWhosePlaceholderGivesNothingIsLeftOut(CapturedOutput output) {
		layer("site.hosts.a: ${extra:}\nsite.fixed: { a: '${extra:}', b.port: 2 }").start();
		assertThat(site().hosts()).isEmpty();
		assertThat(output).contains("site.hosts.a", "the entry is left out");
		layer("site.hosts.a: ${extra:}\nsite.fixed: { a: '${extra:}', b.port: 2 }\nextra: '{ \"port\": 1 }'").config()
			.reload();
		assertThat(site().hosts()).isEqualTo(Map.of("a", new Host(1, null)));
		assertThat(site().fixed()).isEqualTo(Map.of("b", new Host(2, null)));
	}

	@Strict
	@ConfigurationProperties("site")
	record Site(Map<String, String> texts, Map<String, Host> hosts, @Fixed Map<String, Host> fixed,
			Map<String, List<String>> lists, Map<Integer, String> numbers, Map<String, Object> any,
			Map<Mode, String> modes, Map<Mode, Host> byMode, @Nullable BigDecimal exact) {
	}

	record Host(int port, @Nullable String name) {
	}

	enum Mode {

		READ_ONLY, WRITE

	}

}
