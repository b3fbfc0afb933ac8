package dev.layeredconfig.internal.source;

import java.math.BigInteger;
import java.util.Map;
import java.util.stream.Stream;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.internal.format.FakeLoadContext;
import dev.layeredconfig.internal.sops.Fixtures;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

import static dev.layeredconfig.internal.format.Outcomes.assertRefused;
import static dev.layeredconfig.internal.format.Outcomes.texts;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

/**
 * A value arrives as it is written, or a message says why not.
 */
class MisreadFileTests {

	private final FakeLoadContext context = Fixtures.withKeys();

	@Test
	void wholeNumbersOfEveryLengthKeepTheirDigits() {
		for (int length = 1; length <= 30; length++) {
			String digits = "123456789012345678901234567890".substring(0, length);
			assertThat(load("a.toml",
					"a = %1$s\nb = [-%1$s, {1 = +%1$s}]\nc = 0x%2$x".formatted(digits, new BigInteger(digits))))
				.isEqualTo(Map.of("a", digits, "b[0]", "-" + digits, "b[1].1", digits, "c", digits));
		}
	}

	@ParameterizedTest
	@ValueSource(strings = { "-9223372036854775809", "-0.0", "0.1000000000000000055511151231257827", "1E400",
			"1e-9999999999" })
	void oddNumbersStayAsWritten(String number) {
		assertThat(load("a.json", "{\"a\": [" + number + "]}")).containsEntry("a[0]", number);
		assertThat(load("a.yaml", "a: [" + number + "]")).containsEntry("a[0]", number);
		assertThat(load("a.ini", "a = " + number)).containsEntry("a", number);
		assertThat(load("a.properties", "a = " + number)).containsEntry("a", number);
	}

	@ParameterizedTest
	@CsvSource({ "1979-05-27t07:32:00z, 1979-05-27T07:32:00Z",
			"1979-05-27 07:32:00.1234567891-07:00, 1979-05-27T07:32:00.1234567891-07:00", "1979-05-27, 1979-05-27",
			"07:32:00, 07:32:00", "-0.0, -0.0", "-0, 0", "0o17, 15", "0b1_1, 3", "-inf, -Infinity", "nan, NaN",
			"1_0.2_5e0_1, 102.5", "1e-9999999999, 1e-9999999999" })
	void tomlValuesAreSpelledAsJavaParsesThem(String written, String read) {
		assertThat(load("a.toml", "a = %1$s # note\nb = [%1$s]".formatted(written)))
			.isEqualTo(Map.of("a", read, "b[0]", read));
	}

	@ParameterizedTest
	@ValueSource(strings = { "007", "1__0", "1_", "1_.0", "1.", "0x", "1 2", "1''", "''1", "07:32", "{b = 1,}" })
	void whatIsNotTomlIsRefusedWithTheVersion(String written) {
		assertRefused(Kind.MALFORMED, () -> load("a.toml", "z = 1\na = " + written)).startsWith("line 2:")
			.contains("TOML 1.0");
	}

	@Test
	void aQuotedTomlKeyWithDotsIsBracketedOnlyWhereItWouldCollide() {
		assertThat(load("a.toml", "[m]\n\"a.b\" = 1\na.b = 2\n\"a.c\" = 3"))
			.isEqualTo(Map.of("m[a.b]", "1", "m.a.b", "2", "m.a.c", "3"));
		assertThat(this.context.notices).singleElement().asString().startsWith("a.toml:2 ").contains("brackets");
		assertRefused(Kind.CONFLICT, () -> load("a.toml", "\"a[0]\" = 1\na = [2]")).contains("a.toml:1", "a.toml:2");
	}

	static Stream<Arguments> repeats() {
		return Stream.of(arguments("a.yaml", "a.b: hunter2\na: {b: 2}", "a.b"),
				arguments("a.yaml", "a[0]: hunter2\na: [2]", "a[0]"),
				arguments("a.json", "{\"a.b\": \"hunter2\",\n\"a\": {\"b\": 2}}", "a.b"),
				arguments("a.ini", "a.b = hunter2\n[a]\nb = 2", "a.b"),
				arguments("a.ini", "[a]\nb = hunter2\n[a]\nb = 2", "a.b"),
				arguments("a.properties", "a.b=hunter2\na.b=2", "a.b"));
	}

	@ParameterizedTest
	@MethodSource("repeats")
	void aValueThatAnotherReplacesDrawsAWarning(String name, String text, String key) {
		assertThat(load(name, text)).isEqualTo(Map.of(key, "2"));
		assertThat(this.context.notices).singleElement()
			.asString()
			.contains(name + ":", "has no effect")
			.doesNotContain("hunter2");
	}

	static Stream<Arguments> overrides() {
		return Stream.of(arguments("pool-size: 1\n---\npoolSize: 2", Map.of("poolSize", "2")),
				arguments("my-db: {hosts: [a, b]}\n---\nmy_db.HOSTS: [c]", Map.of("my_db.HOSTS[0]", "c")),
				arguments("my-hosts: [a, b]\n---\nmyHosts: []", Map.of("myHosts", "")),
				arguments("my-hosts: [a, b]\n---\nmyHosts: c,d", Map.of("myHosts", "c,d")),
				arguments("hosts: a,b\n---\nhosts[0]: c", Map.of("hosts[0]", "c")),
				arguments("hosts[0]: a\nhosts[1]: b\n---\nhosts: [c]", Map.of("hosts[0]", "c")),
				arguments("m: {0: a, 404: b}\n---\nm: {0: c}", Map.of("m[0]", "c", "m[404]", "b")),
				arguments("'[a-b]': 1\n---\n'[aB]': 2", Map.of("[a-b]", "1", "[aB]", "2")),
				arguments("a: {<<: [{pool-size: 1, x-y: 3}, {xY: 4}], poolSize: 2}",
						Map.of("a.poolSize", "2", "a.x-y", "3")));
	}

	@ParameterizedTest
	@MethodSource("overrides")
	void yamlOverridesAKeyInAnySpelling(String text, Map<String, String> expected) {
		assertThat(load("a.yaml", text)).isEqualTo(expected);
	}

	@ParameterizedTest
	@ValueSource(strings = { "m: {proxy: hunter2}\n---\nm: {PROXY: b}", "m: {<<: {proxy: hunter2}, PROXY: b}",
			"m: {<<: [{PROXY: b}, {proxy: hunter2}]}" })
	void onlyAnOverrideInAnotherSpellingDrawsAWarning(String text) {
		assertThat(load("a.yaml", text.replace("proxy", "PROXY"))).isEqualTo(Map.of("m.PROXY", "b"));
		assertThat(this.context.notices).isEmpty();
		assertThat(load("a.yaml", text)).isEqualTo(Map.of("m.PROXY", "b"));
		assertThat(this.context.notices).singleElement()
			.asString()
			.contains("PROXY overrides", "brackets")
			.doesNotContain("hunter2");
	}

	@Test
	void anUnusedAnchorWithoutAValueIsEmptyWithAWarning() {
		assertThat(load("a.yaml", "a: 1\nb: &hunter2")).isEqualTo(Map.of("a", "1", "b", ""));
		assertThat(this.context.notices).singleElement()
			.asString()
			.startsWith("a.yaml:2 ")
			.contains("starts with &")
			.doesNotContain("hunter2");
	}

	@Test
	void anAddedDocumentCannotReplaceAnEncryptedValueInAnotherSpelling() {
		String file = Fixtures.text("mac-only.yaml") + "---\npass-word: hunter2\n";
		assertRefused(Kind.TAMPERED, () -> this.context.load(Fixtures.SOPS, "a.yaml", file)).contains("would replace");
	}

	static Stream<Arguments> faults() {
		return Stream.of(arguments("a.ini", "[Spring.Config]\nActivate.on-profile = prod", "{profile}"),

				arguments("a.yaml", "a:\n  -\u00A0hunter2\n  -\u00A0b", "no-break"),
				arguments("a.yaml", "a:\n  b:\u202Fhunter2", "no-break"),
				arguments("a.toml", "\na\u00A0= 1", "no-break"), arguments("a.json", "{\n\"a\"\u00A0: 1}", "no-break"),
				arguments("a.ini", "urls = http://a\n  http://hunter2", "triple double quotes"),
				arguments("a.ini", "urls = http://a\nhttp://hunter2", "triple double quotes"),
				arguments("a.ini", "hosts =\n\thunter2:5432", "continued"),
				arguments("a.ini", "needs =\n  hunter2>=1", "continued"),
				arguments("a.ini", "\na = \"\"\"x\"\"\" hunter2", "text follows"),
				arguments("a.ini", "\n\"a\" hunter2 = 1", "key = value"));
	}

	@ParameterizedTest
	@MethodSource("faults")
	void whatWouldBeMisreadIsRefusedWithItsCause(String name, String text, String cause) {
		assertRefused(Kind.MALFORMED, () -> load(name, text)).startsWith("line 2:").contains(cause);
	}

	@ParameterizedTest
	@ValueSource(strings = { "z:\n  a:\u00A0hunter2\n  b: 1", "z: 1\nshop:\u00A0\n  a: hunter2",
			"z:\n  shop:\u00A0\n\n    a: hunter2", "z: 1\na\u00A0: hunter2" })
	void aNoBreakSpaceIsNamedThoughYamlStumblesLater(String text) {
		assertRefused(Kind.MALFORMED, () -> load("a.yaml", text)).contains("line 2", "no-break");
	}

	@Test
	void whatOnlyLooksLikeAFaultIsRead() {
		assertThat(load("a.yaml", "a: &none\nb: *none\nc: |\n  ```\n")).hasSize(3);
		assertThat(load("a.ini", "[a]\n\tb = 1\n\tc = http://x\n[d]\n  e: 2")).hasSize(3);
		assertThat(this.context.notices).isEmpty();
	}

	@ParameterizedTest
	@ValueSource(strings = { "a = 1\n  b = 2", "a:1\n  b:2" })
	void anIniKeyThatIsIndentedMoreIsReadWithAWarning(String text) {
		assertThat(load("a.ini", text)).isEqualTo(Map.of("a", "1", "b", "2"));
		assertThat(this.context.notices).singleElement().asString().startsWith("a.ini:2 is indented");
	}

	@ParameterizedTest
	@CsvSource({ "a.yaml, a: 1", "a.json, {}", "a.toml, a = 1", "a.ini, a = 1", "a.env, A=1" })
	void aMarkdownFenceIsNamed(String name, String content) {
		for (String fence : new String[] { "```", "~~~" }) {
			assertRefused(Kind.MALFORMED, () -> load(name, "\n" + fence + "text\n" + content + "\n" + fence + "\n"))
				.startsWith("line 2: is a Markdown code fence");
		}
	}

	@ParameterizedTest
	@ValueSource(strings = { "basic.yaml", "basic.env" })
	void aMarkdownFenceAroundASopsFileIsNamed(String name) {
		assertRefused(Kind.MALFORMED,
				() -> this.context.load(Fixtures.SOPS, name, "```\n" + Fixtures.text(name) + "```\n"))
			.contains("Markdown");
	}

	@Test
	void aPropertiesFileIsReadWithWarningsSinceAnyLineIsValid() {
		assertThat(load("a.properties", "```properties\na=1\nb\u00A02")).containsEntry("a", "1");
		assertThat(this.context.notices).satisfiesExactly(
				(fence) -> assertThat(fence).startsWith("a.properties:1 is a Markdown code fence"),
				(space) -> assertThat(space).startsWith("a.properties:3 has a no-break"));
	}

	private Map<String, String> load(String name, String text) {
		return texts(this.context.load(name.endsWith(".env") ? new DotenvLayers() : new FileLayers(), name, text));
	}

}
