package dev.layeredconfig.internal.source;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.internal.format.FakeLoadContext;
import dev.layeredconfig.internal.format.Literals;
import dev.layeredconfig.internal.format.SavedAs;
import dev.layeredconfig.spi.Entry;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

import org.springframework.util.PropertyPlaceholderHelper;

import static dev.layeredconfig.internal.format.Outcomes.assertRefused;
import static dev.layeredconfig.internal.format.Outcomes.texts;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

class DotenvLayersTests {

	private final FakeLoadContext context = new FakeLoadContext();

	@Test
	void aWindowsFileWithAQuotedPemKeepsItsValuesAndLines() {
		List<Entry> entries = load("\uFEFFexport A=1\r\nPEM=\"-----BEGIN-----\r\nabc\r\n-----END-----\"\r\n"
				+ "B=\"a#b\" # note\r\nC=3\r\n");
		assertThat(texts(entries))
			.isEqualTo(Map.of("A", "1", "PEM", "-----BEGIN-----\nabc\n-----END-----", "B", "a#b", "C", "3"));
		assertThat(entries).allMatch(Entry::isVariable)
			.extracting(Entry::origin)
			.containsExactly(".env:1", ".env:2", ".env:5", ".env:6");
	}

	@ParameterizedTest
	@EnumSource
	void howTheFileWasSavedChangesNothing(SavedAs way) {
		byte[] bytes = way.bytes("# note\nGRÖSSE=Café 🔑\n\n\tB\t=\t'x'\nC=\n");
		assertThat(texts(this.context.load(new DotenvLayers(), ".env", bytes)))
			.isEqualTo(Map.of("GRÖSSE", "Café 🔑", "B", "x", "C", ""));
	}

	@Test
	void anEmptyFileAndANameAloneSetNothing() {
		assertThat(load("")).isEmpty();
		assertThat(load("export HOME\nPATH # note")).isEmpty();
	}

	static Stream<Arguments> values() {
		return Stream.of(arguments("A = two words ", "two words"), arguments("A=a#b", "a#b"), arguments("A=a #b", "a"),
				arguments("A= # note", ""), arguments("A=a=b", "a=b"), arguments("A=C:\\new", "C:\\new"),
				arguments("A=\"\\n\\r\\t\\\"\\\\\\x\"", "\n\r\t\"\\\\x"),
				arguments("A='\\n ${SET}\nb'", "\\n ${SET}\nb"), arguments("A=pa$$word$SET", "pa$$word$SET"),
				arguments("A=1\nA=2", "2"), arguments("export=1\nA=${export}", "1"),
				arguments("A=\"<${SET}>\"", "<set>"), arguments("B=b\nA=${B}", "b"),
				arguments("SET=file\nA=${SET}", "set"), arguments("A=${UNSET:-x}", "x"),
				arguments("A=${EMPTY:-x}", "x"), arguments("A=${SET:-x}", "set"),
				arguments("A=${UNSET:-${SET}}", "set"), arguments("A=${UNSET:-http://h:1}", "http://h:1"),
				arguments("A=${SET:+x}${EMPTY:+y}", "x"), arguments("A=a\nA=${A}b", "ab"),
				arguments("B=1\nA=${B}\nB=2", "1"), arguments("A=C:\\${SET}", "C:\\set"),
				arguments("B='${SET}'\nA=${B}\nB=2", "${SET}"), arguments("A=${a.b:x}", "x"),
				arguments("A=\"cash\\$\"", "cash$"), arguments("A=\"\\${SET} \\\\${SET}\"", "${SET} \\set"),
				arguments("A=\"\\a\\b\\f\\v\\0101\\09\"", "\\a\\b\\f\\v\\0101\\09"),
				arguments("A=\"C:\\bin\\$Old\\${SET}\"", "C:\\bin\\$Old\\set"),
				arguments("A=\"C:\\\\\\$Old\"", "C:\\$Old"), arguments("A='a\\'#b'", "a'#b"),
				arguments("A='a\\'#note", "a\\"), arguments("A=${API-KEY:none}", "none"),
				arguments("A=${ADDRESS-localhost:80}", "localhost:80"), arguments("A='it\\'s'", "it's"),
				arguments("A='C:\\dir\\' # note", "C:\\dir\\"), arguments("A=${UNSET-d}${EMPTY-e}${SET-f}", "dset"),
				arguments("A=${UNSET+d}${EMPTY+e}${SET+f}", "ef"), arguments("A=${EMPTY?no}${SET?no}", "set"),
				arguments("A=${A-first}", "first"), arguments("A=${pool-size:4}", "4"),
				arguments("MY-NAME=n\nA=${MY-NAME}", "n"));
	}

	@ParameterizedTest
	@MethodSource("values")
	void valuesFollowTheDialect(String text, String expected) {
		this.context.variables.putAll(Map.of("SET", "set", "EMPTY", ""));
		Map<String, String> known = new HashMap<>();
		load(text).forEach(
				(entry) -> known.put(entry.key(), entry.isLiteral() ? Literals.escape(entry.text()) : entry.text()));
		known.putAll(this.context.variables);
		assertThat(new PropertyPlaceholderHelper("${", "}", ":", '\\', false).replacePlaceholders(known.get("A"),
				(key) -> known.getOrDefault(key, Literals.answer(key))))
			.isEqualTo(expected);
	}

	@Test
	void referencesAndUnsetVariablesAreLeftForTheStack() {
		assertThat(texts(load("A=${aws-sm@prod/db#password}\nB=${NOPE}")).values())
			.containsExactly("${aws-sm@prod/db#password}", "${NOPE}");
	}

	@Test
	void aDemandedVariableMustBeSet() {
		assertRefused(Kind.UNRESOLVED, () -> load("\nA=${NOPE:?hunter2}")).startsWith("line 2:");
		assertRefused(Kind.UNRESOLVED, () -> load("\nA=${NOPE?hunter2}")).startsWith("line 2:");
	}

	static Stream<Arguments> doubts() {
		return Stream.of(arguments("A=`hunter2`", "backticks"),
				arguments("A=$$2a$$10$$hunter2\nB=$$", "dialect=compose"),
				arguments("A=\"hunter2$FIRST\"", "dialect=compose"),
				arguments("A=\"C:\\bin\\hunter2\"", "double the backslash"),
				arguments("A=\"C:\\$hunter2\"", "double the backslash"), arguments("A=${A},hunter2", "its own name"));
	}

	@ParameterizedTest
	@MethodSource("doubts")
	void whatMayBeMeantOtherwiseDrawsOneWarning(String line, String advice) {
		load("FIRST=1\n" + line);
		assertThat(this.context.notices).singleElement()
			.asString()
			.startsWith(".env:2 ")
			.contains(advice)
			.doesNotContain("hunter2");
	}

	@Test
	void whatIsClearDrawsNoWarning() {
		load("A='$$ `x` \\b'\nB=\"\\$\\$ \\$A\"\nC=pa$word # $$\nD=${D:-}x");
		assertThat(this.context.notices).isEmpty();
	}

	static Stream<Arguments> faults() {
		return Stream.of(arguments("hunter2", "NAME=value"), arguments("A=\"hunter2\nB=1", "never ends"),
				arguments("A='hunter2'x", "text follows the quote"), arguments("A=${hunter2", "never closed"),
				arguments("A=“hunter2”", "typographic quotes"), arguments("A=\u00A0hunter2", "no-break"),
				arguments("A=hunter2\u200B", "zero-width"), arguments("A\u00A0=hunter2", "no-break"),
				arguments("A=hunter2\0", "zero byte"));
	}

	@ParameterizedTest
	@MethodSource("faults")
	void aFaultIsNamedWithItsLineButNotItsText(String line, String cause) {
		assertRefused(Kind.MALFORMED, () -> load("FIRST=1\n" + line)).startsWith("line 2:").contains(cause);
	}

	@Test
	void aSopsFileIsNotReadAsCiphertext() {
		assertRefused(Kind.MALFORMED, () -> this.context.load(new DotenvLayers(), "classpath:sops/basic.env"))
			.contains("list it as sops:");
	}

	private List<Entry> load(String text) {
		return this.context.load(new DotenvLayers(), ".env", text);
	}

}
