package dev.layeredconfig.internal.source;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.internal.format.FakeLoadContext;
import dev.layeredconfig.spi.Entry;
import dev.layeredconfig.spi.Location;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

import static dev.layeredconfig.internal.format.Outcomes.assertRefused;
import static dev.layeredconfig.internal.format.Outcomes.texts;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

class ComposeDialectTests {

	private final FakeLoadContext context = new FakeLoadContext();

	static Stream<Arguments> values() {
		return Stream.of(arguments("A=$$2a$$10$$x", "$2a$10$x"), arguments("A=$SET/$1 5$", "set/$1 5$"),
				arguments("A=$${SET}", "${SET}"), arguments("A='$SET $$ it\\'s \\\\'", "$SET $$ it's \\\\"),
				arguments("A=\"\\$SET\\t\\0101\\q\"", "$SET\tA\\q"), arguments("A=C:\\$SET", "C:\\set"),
				arguments("A=${EMPTY:-a}${EMPTY-b}${UNSET-c}", "ac"),
				arguments("A=${EMPTY:+a}${EMPTY+b}${UNSET+c}", "b"), arguments("A=${UNSET:-${EMPTY:-$SET}}!", "set!"),
				arguments("A=${SET:-${UNSET:?unused}}", "set"), arguments("A=${UNSET:-{\"a\": 1}}", "{\"a\": 1}"),
				arguments("B=1\nA=$B\nB=2", "1"), arguments("SET=file\nA=$SET", "set"),
				arguments("B='${SET}'\nA=$B", "${SET}"), arguments("B=\"1\" A=2", "2"),
				arguments("export A: b # note", "b"), arguments("A\u00A0=\u00A0b", "b"),
				arguments("A=1\nA\nlower", "1"));
	}

	@ParameterizedTest
	@MethodSource("values")
	void valuesAreFinalOnceRead(String text, String expected) {
		List<Entry> entries = load(text);
		assertThat(texts(entries)).containsEntry("A", expected);
		assertThat(entries).allMatch(Entry::isLiteral);
		assertThat(this.context.notices).isEmpty();
	}

	@Test
	void aNameAloneTakesTheVariable() {
		assertThat(texts(load("SET\nUNSET\n"))).isEqualTo(Map.of("SET", "set"));
	}

	static Stream<Arguments> surprises() {
		return Stream.of(arguments("A=pa$hunter2", "pa"), arguments("A= # hunter2", "# hunter2"),
				arguments("A=a\t# hunter2", "a\t# hunter2"), arguments("A='it'hunter2", "it"),
				arguments("A=`hunter2`", "`hunter2`"), arguments("A=“hunter2”", "“hunter2”"));
	}

	@ParameterizedTest
	@MethodSource("surprises")
	void composesSurprisesAreKeptWithAWarning(String line, String expected) {
		assertThat(texts(load("B=\"1\n2\"\n" + line))).containsEntry("A", expected);
		assertThat(this.context.notices).singleElement().asString().startsWith(".env:3 ").doesNotContain("hunter2");
	}

	@ParameterizedTest
	@ValueSource(strings = { "A=${hunter2", "A=${vault@hunter2}", "A=${B:hunter2}", "A B=hunter2", "A='hunter2\\'",
			"A%=hunter2", "```" })
	void whatComposeRefusesIsRefusedWithItsLine(String line) {
		assertRefused(Kind.MALFORMED, () -> load("# note\n" + line)).startsWith("line 2:");
	}

	@Test
	void aDemandedVariableMustBeSet() {
		assertRefused(Kind.UNRESOLVED, () -> load("A=${EMPTY:?hunter2}")).contains("unset or empty");
	}

	@Test
	void valuesCannotDoubleWithoutEnd() {
		assertRefused(Kind.LIMIT, () -> load("A=x\n" + "A=$A$A\n".repeat(60))).contains("limits.size");
	}

	@Test
	void anUnknownDialectIsRefused() {
		assertRefused(Kind.MALFORMED, () -> load("A=1", "bash")).contains("use compose or default");
	}

	private List<Entry> load(String text) {
		return load(text, "compose");
	}

	private List<Entry> load(String text, String dialect) {
		this.context.variables.putAll(Map.of("SET", "set", "EMPTY", ""));
		this.context.files.put(".env", text.getBytes(StandardCharsets.UTF_8));
		return new DotenvLayers().load(new Location("dotenv", ".env", Map.of("dialect", dialect)), this.context);
	}

}
