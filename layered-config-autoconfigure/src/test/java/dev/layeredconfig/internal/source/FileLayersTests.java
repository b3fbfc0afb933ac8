package dev.layeredconfig.internal.source;

import java.nio.charset.Charset;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.internal.format.FakeLoadContext;
import dev.layeredconfig.internal.format.SavedAs;
import dev.layeredconfig.spi.Entry;
import dev.layeredconfig.spi.Location;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

import static dev.layeredconfig.internal.format.Outcomes.assertRefused;
import static dev.layeredconfig.internal.format.Outcomes.texts;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

class FileLayersTests {

	/** The same values in each format, with the name on line 3. */
	private static final Map<String, String> FILES = Map.of("shop.yaml", """
			# note
			shop:
			  name: Café 🔑
			  größe: 1.10
			  hosts: [a, b]
			""", "shop.json", """
			{
			\t"shop": {
			\t\t"name": "Café 🔑", "größe": 1.10,
			\t\t"hosts": ["a", "b"]}}
			""", "shop.properties", """
			# note
			! note
			shop.name = Café \\uD83D\\uDD11
			shop.größe:1.10
			shop.hosts[0]=a
			shop.hosts[1]\tb
			""", "shop.ini", """
			; note
			[shop]
			name = "Café 🔑" ; note
			größe:\t1.10
			hosts[0] = a
			hosts[1] = b # note
			""", "shop.toml", """
			# note
			[shop]
			name = "Café 🔑"
			"größe" = 1.10
			hosts = ["a", "b"]
			""");

	private static final Map<String, String> VALUES = Map.of("shop.name", "Café 🔑", "shop.größe", "1.10",
			"shop.hosts[0]", "a", "shop.hosts[1]", "b");

	private final FakeLoadContext context = new FakeLoadContext();

	static Stream<String> names() {
		return FILES.keySet().stream().sorted();
	}

	@ParameterizedTest
	@MethodSource("names")
	void everyFormatGivesItsValuesWithTheirLines(String name) {
		List<Entry> entries = load("config/" + name, FILES.get(name));
		assertThat(texts(entries)).isEqualTo(VALUES);
		assertThat(entries.get(0).origin()).isEqualTo(name + ":3");
		assertThat(entries).noneMatch(Entry::isSecret);
	}

	@ParameterizedTest
	@EnumSource
	void howAFileWasSavedChangesNothing(SavedAs way) {
		FILES.forEach(
				(name, text) -> assertThat(texts(this.context.load(new FileLayers(), name, way.bytes(text)))).as(name)
					.isEqualTo(VALUES));
	}

	@ParameterizedTest
	@MethodSource("names")
	void anEmptyFileIsAnEmptyLayer(String name) {
		assertThat(load(name, "")).isEmpty();
		assertThat(load(name, "\uFEFF \r\n")).isEmpty();
	}

	@ParameterizedTest
	@MethodSource("names")
	void aLegacyCodePageIsNamedWithItsLine(String name) {
		byte[] bytes = FILES.get(name).getBytes(Charset.forName("windows-1252"));
		assertRefused(Kind.MALFORMED, () -> this.context.load(new FileLayers(), name, bytes)).contains("line 3",
				"code page", "UTF-8");
	}

	@ParameterizedTest
	@MethodSource("names")
	void conflictMarkersAreNamed(String name) {
		assertRefused(Kind.MERGE_CONFLICT, () -> load(name, "\n<<<<<<< HEAD\n=======\n>>>>>>> main\n"))
			.contains("line 2");
	}

	@Test
	void theFormatComesFromTheOptionOrFromTheExtensionInAnyCase() {
		assertThat(texts(load("SHOP.INI", "a = 1"))).containsEntry("a", "1");
		assertRefused(Kind.MALFORMED, () -> load("shop.conf", "a = 1")).contains("?format=");
		assertThat(texts(loadAs("toml"))).containsEntry("a", "1");
		assertRefused(Kind.MALFORMED, () -> loadAs("xml")).contains("format=xml is unknown");
	}

	@Test
	void scalarsStayAsWritten() {
		Map<String, String> written = Map.of("a", "007", "b", "1.10", "c", "no", "d", "12:30");
		assertThat(texts(load("a.yml", "a: 007\nb: 1.10\nc: no\nd: 12:30"))).isEqualTo(written);
		assertThat(texts(load("a.ini", "a=007\nb=1.10\nc=no\nd=12:30"))).isEqualTo(written);
		assertThat(texts(load("a.json", "{\"a\": 1e3, \"b\": 12345678901234567890123.10}")).values())
			.containsExactly("1e3", "12345678901234567890123.10");
	}

	@Test
	void tomlNumbersArePlainDecimals() {
		assertThat(texts(load("a.toml", "a = 0.00000010\nb = 1e3\nc = 0x10\nd = 1_000\ne = 1e999999")).values())
			.containsExactly("0.00000010", "1000", "16", "1000", "1E+999999");
	}

	@Test
	void tomlArraysOfTablesKeepTheirLines() {
		assertThat(load("a.toml", "text = '''\n[x]\n'''\n[[route]]\nto = 1\n[[route]]\nto = 2"))
			.extracting((entry) -> entry.key() + " " + entry.origin())
			.containsExactly("text a.toml:1", "route[0].to a.toml:5", "route[1].to a.toml:7");
	}

	@Test
	void yamlMergesAndLaterDocumentsOverrideKeysButReplaceListsWhole() {
		assertThat(texts(load("a.yaml", """
				base: &base {size: 1, user: app}
				db: {<<: *base, size: 2}
				hosts: [a, b]
				---
				hosts: [c]
				base: {user: ~}
				""")))
			.isEqualTo(Map.of("base.size", "1", "base.user", "", "db.size", "2", "db.user", "app", "hosts[0]", "c"));
	}

	@Test
	void yamlTabsSeparateTokensAndStayInsideValues() {
		assertThat(texts(load("a.yaml", "a:\tx\ty\t# note\n\t\nb:\n-\t'x\t'\t\nc: |\t\n  x\t\n  \t\n  \ty\n")))
			.isEqualTo(Map.of("a", "x\ty", "b[0]", "x\t", "c", "x\t\n\t\n\ty\n"));
	}

	@Test
	void yamlBinaryIsBytes() {
		assertThat(load("a.yaml", "a: !!binary AP/+").get(0).bytes()).containsExactly(0, -1, -2);
	}

	@Test
	void iniKeepsSignsInsideValuesAndTakesTripleQuotes() {
		assertThat(texts(load("a.ini", "a = x#y;z\nb = C:\\\nc = \"\"\"one\ntwo\"\"\"\n[DEFAULT]\nd =")))
			.isEqualTo(Map.of("a", "x#y;z", "b", "C:\\", "c", "one\ntwo", "d", ""));
	}

	@Test
	void lookalikesAreKeptWhereQuotedOrEscaped() {
		assertThat(texts(load("a.yaml", "a: '\u00A0“x”'"))).containsEntry("a", "\u00A0“x”");
		assertThat(texts(load("a.properties", "a=\\u00A0x"))).containsEntry("a", "\u00A0x");
	}

	static Stream<Arguments> faults() {
		return Stream.of(arguments("a.yaml", "a:\n\tb: hunter2", "tab"),
				arguments("a.yaml", "a: 1\nb: \"hunter2\nc: 2", "close the quotes"),
				arguments("a.yaml", "a: 1\na: hunter2", "repeats the key of line 1"),
				arguments("a.yaml", "a: 1\nb: “hunter2”", "typographic quotes"),
				arguments("a.yaml", "a:\n  b:\u00A0hunter2", "no-break space"),
				arguments("a.yaml", "\nb:\u00A0hunter2", "no-break"),
				arguments("a.yaml", "a: 1\nb: *hunter2", "starts with *"),
				arguments("a.yaml", "a: 1\nb: !hunter2 x", "starts with !"),
				arguments("a.yaml", "a: 1\nb: hunter2\u0007", "control character"),
				arguments("a.yaml", "a: 1\nspring.config.activate.on-profile: dev", "{profile}"),
				arguments("a.json", "{\n\"a\": hunter2}", "not valid JSON"),
				arguments("a.json", "{\n\"a\": 1,5}", "decimal comma"),
				arguments("a.json", "{\n\"a\": “hunter2”}", "typographic quotes"),
				arguments("a.json", "{\"a\": 1,\n\"a\": \"hunter2\"}", "repeats the key of line 1"),
				arguments("a.json", "{}\n{}", "more follows"),
				arguments("a.properties", "\na=C:\\users\\hunter2", "backslash"),
				arguments("a.properties", "\na=hunter2\\ \nb", "white space follows"),
				arguments("a.properties", "\na=\u00A0hunter2", "no-break"),
				arguments("a.properties", "\na\u00A0=hunter2", "no-break"),
				arguments("a.ini", "[a]\nhunter2", "key = value"), arguments("a.ini", "\n[a", "section header"),
				arguments("a.ini", "a = 1\na = hunter2", "repeats the key"),
				arguments("a.ini", "\na =\u00A0hunter2", "no-break"),
				arguments("a.ini", "\na = \"\"\"hunter2\n", "never ends"),
				arguments("a.toml", "\na = hunter2", "not valid TOML"),
				arguments("a.toml", "\na = 1,5", "decimal comma"),
				arguments("a.toml", "\na = “hunter2”", "typographic quotes"));
	}

	@ParameterizedTest
	@MethodSource("faults")
	void aFaultIsNamedWithItsLineButNotItsText(String name, String text, String cause) {
		assertRefused(Kind.MALFORMED, () -> load(name, text)).startsWith("line 2:").contains(cause);
	}

	@Test
	void aSopsFileIsNotReadAsCiphertext() {
		assertRefused(Kind.MALFORMED, () -> this.context.load(new FileLayers(), "classpath:sops/basic.yaml"))
			.contains("list it as sops:");
	}

	private List<Entry> load(String name, String text) {
		return this.context.load(new FileLayers(), name, text);
	}

	private List<Entry> loadAs(String format) {
		return new FileLayers().load(new Location("file", "shop.conf", Map.of("format", format)), this.context);
	}

}
