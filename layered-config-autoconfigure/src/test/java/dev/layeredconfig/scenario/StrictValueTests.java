package dev.layeredconfig.scenario;

import java.math.BigDecimal;
import java.util.List;
import java.util.Map;

import dev.layeredconfig.Problem;
import dev.layeredconfig.Secret;
import dev.layeredconfig.annotation.OneOf;
import dev.layeredconfig.annotation.Strict;
import jakarta.validation.constraints.Size;
import org.hibernate.validator.constraints.Range;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

import static org.assertj.core.api.Assertions.assertThat;

/** A value arrives in a strict type as written, or a message says why not. */
@ExtendWith(OutputCaptureExtension.class)
class StrictValueTests {

	@RegisterExtension
	final App app = new App();

	private App layer(String name, String text) {
		return this.app.file(name, text).yaml("layered-config.layers: file:{dir}/" + name);
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', textBlock = """
			application.yml | app: { named: { a: {} }, listed: [ {}, { size: 1 }, {} ] }
			app.yml         | app: { named: { a: {} }, listed: [ {}, { size: 1 }, {} ] }
			app.json        | { "app": { "named": { "a": {} }, "listed": [ {}, { "size": 1 }, {} ] } }
			app.toml        | app = { named = { a = {} }, listed = [ {}, { size = 1 }, {} ] }
			""")
	void emptyElementTakesItsDefaults(String file, String text) {
		(file.equals("application.yml") ? this.app.yaml(text) : layer(file, text)).with(Pools.class).start();
		assertThat(this.app.bean(Pools.class).named()).isEqualTo(Map.of("a", new Pool(4)));
		assertThat(this.app.bean(Pools.class).listed()).containsExactly(new Pool(4), new Pool(1), new Pool(4));
	}

	@Test
	void emptyElementIsKeptInJsonTextAndInExplicitValues() {
		this.app.with(Pools.class).env("APP_NAMED", "{\"a\": {}}").start();
		assertThat(this.app.bean(Pools.class).named()).isEqualTo(Map.of("a", new Pool(4)));
		assertThat(this.app.config().get(Pools.class, Map.of("app.listed", List.of(Map.of()))).listed())
			.containsExactly(new Pool(4));
	}

	@Test
	void renamedEmptyElementIsFollowedByAReload() {
		this.app.with(Pools.class).yaml("app.notes.a: {}").start().yaml("app.notes.b: {}").config().reload();
		assertThat(this.app.config().get(Pools.class).notes()).isEqualTo(Map.of("b", new Note(null)));
	}

	@Test
	void emptyElementIsToldWhatItLacks() {
		assertThat(this.app.with(Pools.class).yaml("app: { links.a: {}, stores.b: {} }").problems())
			.containsExactly("app.links.a.name MISSING", "app.stores.b.type MISSING");
	}

	@Test
	void entryWithoutANumberIsWarnedOf(CapturedOutput output) {
		this.app.with(Pools.class).yaml("app.limits: { a: , b: 1 }").start();
		assertThat(this.app.bean(Pools.class).limits()).isEqualTo(Map.of("b", 1));
		assertThat(output).containsOnlyOnce("is empty, so the entry is left out").contains("app.limits.a");
	}

	@Test
	void recordThatContainsItselfIsBound() {
		this.app.with(Pools.class)
			.env("APP_LINKS_A_NEXT_NEXT_NAME", "three")
			.yaml("app.links.a: { name: one, next: { name: two } }")
			.start();
		assertThat(this.app.bean(Pools.class).links())
			.isEqualTo(Map.of("a", new Link("one", new Link("two", new Link("three", null)))));
	}

	@Test
	void recordThatContainsItselfIsCheckedAtEachLevel() {
		assertThat(this.app.with(Pools.class).yaml("app.links.a: { name: one, next.next.name: three }").problems())
			.containsExactly("app.links.a.next.name MISSING");
	}

	@Test
	void recordThatContainsItselfEndsAtTheDepthLimit() {
		assertThat(this.app.with(Pools.class).report("--app.links.a" + ".next".repeat(200) + ".name=x"))
			.contains("layered-config.limits.depth");
	}

	@Test
	void recordWithTwoConstructorsIsRefused() {
		assertThat(this.app.with(Ambiguous.class).yaml("app.size: 1").report()).contains("@ConstructorBinding");
	}

	@ParameterizedTest
	@ValueSource(strings = { "price.cents: 1", "named.a.cents: 1", "listed: [ { cents: 1 } ]" })
	void keysOfANestedRecordWithTwoConstructorsAreRefused(String text) {
		assertThat(this.app.with(Prices.class).yaml("app." + text).failure().problems()).singleElement()
			.satisfies((problem) -> assertThat(problem.message()).contains("Price", "@ConstructorBinding"));
	}

	@Test
	void keysBelowAnObjectAreRefused() {
		assertThat(this.app.with(Prices.class).yaml("app.any.a: 1").report()).contains("Map<String, Object>");
	}

	@Test
	void nestedRecordWithTwoConstructorsIsStillMadeFromText() {
		this.app.with(Prices.class).yaml("app.price: 12c").start();
		assertThat(this.app.bean(Prices.class).price()).isEqualTo(new Price(12));
	}

	@ParameterizedTest
	@ValueSource(strings = { "text: 0123", "text: 1.10", "text: no", "text: 12:30", "text: &a 0x1F",
			"texts: [ é, 1_000 ]", "texts: 0123", "named.a: +1", "count: 0123", "exact: 0.12345678901234567890123",
			"text: ${other}\nother: 0123", "named: { no: x }", "named: { 1.10: x }" })
	void whatYamlTurnsIntoSomethingElseIsWarnedOf(String text, CapturedOutput output) {
		this.app.with(Values.class).yaml("first: 1\n---\napp." + text).start();
		assertThat(output).containsOnlyOnce("put it in quotes").containsPattern("application.yml:[34]");
	}

	@Test
	void secretThatYamlReadsAsANumberIsRefusedWithoutShowingIt() {
		assertThat(this.app.with(Values.class).yaml("app.secret: 07654321").report()).contains("put it in quotes")
			.doesNotContain("7654321", "2054353");
	}

	@Test
	void listInOneTextIsHeldToItsAllowedValues() {
		assertThat(this.app.with(Choices.class).yaml("app.colours: red, blue").problems())
			.containsExactly("app.colours INVALID");
	}

	@Test
	void whatYamlLeavesAsItIsGivesNoWarning(CapturedOutput output) {
		this.app.with(Values.class).yaml("""
				app:
				  text: 8080
				  texts: [ true, 1.5, "0123" ]
				  named: { 404: x, "no": y, true: z }
				  count: 1_000
				  counts: [ 0x1F, 2.0, 007 ]
				  exact: 1.10
				  flag: yes
				""").start();
		assertThat(this.app.bean(Values.class).counts()).containsExactly(31, 2, 7);
		assertThat(output).doesNotContain("in quotes");
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', textBlock = """
			count: 1.9       | app.count
			counts: [ 1.9 ]  | app.counts[0]
			counts: 1.9      | app.counts
			big: 1.0e+30     | app.big
			ratio: 1.0e+60   | app.ratio
			ratio: "1e-60"   | app.ratio
			letter: 1        | app.letter
			""")
	void numberThatItsTypeCannotHoldIsAProblem(String text, String key) {
		assertThat(this.app.with(Values.class).yaml("app." + text).problems()).containsExactly(key + " INVALID");
	}

	@Test
	void fractionInApplicationJsonIsAProblem() {
		assertThat(this.app.with(Values.class).report("--spring.application.json={\"app\":{\"count\":1.9}}"))
			.contains("must be a whole number");
	}

	@ParameterizedTest
	@ValueSource(strings = { "${mem@pin}", "${db.password}" })
	void secretInApplicationJsonIsRefusedWithoutShowingIt(String placeholder) {
		this.app.store.put("pin", "hunter2");
		String json = "{ \"db.password\": \"hunter2\", \"app.count\": \"" + placeholder + "\" }";
		assertThat(this.app.with(Values.class).env("SPRING_APPLICATION_JSON", json).report()).contains("app.count")
			.doesNotContain("hunter2");
	}

	@Test
	void layerGivesTheTextAsWritten() {
		layer("app.yml", "app: { text: 0123, named: { no: 1.10 } }").with(Values.class).start();
		assertThat(this.app.bean(Values.class).text()).isEqualTo("0123");
		assertThat(this.app.bean(Values.class).named()).isEqualTo(Map.of("no", "1.10"));
	}

	@Test
	void typeThatIsNotStrictTakesWhatBootGives(CapturedOutput output) {
		this.app.with(Lenient.class).yaml("layered-config.timeout: 5s\napp: { text: 0123, count: 1.9 }").start();
		assertThat(this.app.bean(Lenient.class)).isEqualTo(new Lenient("83", 1));
		assertThat(output).doesNotContain("in quotes");
	}

	@Test
	void constraintWithoutAnUpperBoundNamesNone() {
		assertThat(this.app.with(Bounded.class).yaml("app: { word: short, count: 0 }").failure().problems())
			.extracting(Problem::message)
			.containsExactlyInAnyOrder("size must be at least 12", "must be at least 1");
	}

	@Strict
	@ConfigurationProperties("app")
	record Pools(Map<String, Pool> named, List<Pool> listed, Map<String, Note> notes, Map<String, Link> links,
			Map<String, Store> stores, Map<String, Integer> limits) {
	}

	record Pool(@DefaultValue("4") int size) {
	}

	record Note(@Nullable String text) {
	}

	record Link(String name, @Nullable Link next) {
	}

	sealed interface Store {

	}

	record Disk(String path) implements Store {
	}

	@Strict
	@ConfigurationProperties("app")
	record Ambiguous(int size) {

		Ambiguous() {
			this(4);
		}

	}

	@Strict
	@ConfigurationProperties("app")
	record Prices(@Nullable Price price, Map<String, Price> named, List<Price> listed, @Nullable Object any) {
	}

	public record Price(int cents) {

		public Price() {
			this(0);
		}

		public Price(String text) {
			this(Integer.parseInt(text.replace("c", "")));
		}

	}

	@Strict
	@ConfigurationProperties("app")
	record Values(@Nullable String text, @Nullable Secret secret, List<String> texts, Map<String, String> named,
			@DefaultValue("0") int count, List<Integer> counts, @Nullable Long big, @Nullable BigDecimal exact,
			@Nullable Float ratio, @Nullable Character letter, @Nullable Boolean flag) {
	}

	@Strict
	@ConfigurationProperties("app")
	record Choices(@OneOf( {
			"red", "green" }) List<String> colours){
	}

	@ConfigurationProperties("app")
	record Lenient(String text, int count) {
	}

	@Strict
	@ConfigurationProperties("app")
	record Bounded(@Size(min = 12) String word, @Range(min = 1) int count) {
	}

}
