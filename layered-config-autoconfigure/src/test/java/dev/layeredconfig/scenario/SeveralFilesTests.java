package dev.layeredconfig.scenario;

import java.util.Arrays;
import java.util.stream.Collectors;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Values that meet: across dotenv files, across YAML documents, and within one layer.
 */
@ExtendWith(OutputCaptureExtension.class)
class SeveralFilesTests {

	@RegisterExtension
	final App app = new App();

	@ParameterizedTest
	@ValueSource(strings = { "default", "compose" })
	void aDotenvFileSeesTheVariablesOfEarlierOnes(String dialect) {
		this.app.file("1.env", "A=one\nEMPTY=\nODD='${x}\\\\'")
			.file("2.env", "A=${A},two\nB=${EMPTY:-b}${EMPTY+c}${ODD:+d}\nODD=${ODD:?}!")
			.file("3.env", "A=${A},three");
		layers("dotenv:{dir}/1.env?dialect=" + dialect, "optional:dotenv:{dir}/none.env",
				"dotenv:{dir}/2.env?dialect=" + dialect, "dotenv:{dir}/3.env")
			.start();
		assertThat(this.app.get("A")).isEqualTo("one,two,three");
		assertThat(this.app.get("B")).isEqualTo("bcd");
		assertThat(this.app.get("ODD")).isEqualTo("${x}\\\\!");
		this.app.file("1.env", "A=uno\nODD=x").config().reload();
		assertThat(this.app.get("A")).isEqualTo("uno,two,three");
	}

	@ParameterizedTest
	@ValueSource(strings = { "default", "compose" })
	void aVariableThatAnEarlierFileResolvesToNothingIsEmpty(String dialect) {
		this.app.file("1.env", "NONE=${UNSET:-}\nA=${UNSET:-${NONE}}\nSOME=${UNSET:-s}")
			.file("2.env", "B=${A:-x}${A:+y}${SOME:-z}");
		assertThat(layers("dotenv:{dir}/1.env", "dotenv:{dir}/2.env?dialect=" + dialect).start().get("B"))
			.isEqualTo("xs");
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', textBlock = """
			a.yaml       | spring.profiles: prod
			a.yaml       | spring: { profiles: [prod] }
			a.json       | {"spring": {"profiles": "prod"}}
			a.toml       | spring.profiles = "prod"
			a.properties | spring.profiles=prod
			""")
	void aDocumentForOneProfileIsRefusedUnlessItsKeyIsMountedElsewhere(String name, String text) {
		this.app.file(name, text);
		assertThat(layers("file:{dir}/" + name).report()).contains("spring.profiles", name, "{profile}");
		assertThat(layers("file:{dir}/" + name + "?prefix=other").start().context.isActive()).isTrue();
	}

	@Test
	void profilesWithNothingBelowItIsNoDocumentForOneProfile() {
		this.app.file("a.yaml", "spring.profiles:\na: b");
		assertThat(layers("file:{dir}/a.yaml").start().get("a")).isEqualTo("b");
	}

	@Test
	void aKeyWithADashInAnySourceWinsOverADefault() {
		this.app.file(".env", "A=${DB-HOST} ${X-Api-Key} ${LEVEL-info} ${MODE-dev}").env("MODE", "prod");
		assertThat(layers("dotenv:{dir}/.env").start("--DB-HOST=db", "--X-Api-Key=k").get("A"))
			.isEqualTo("db k info prod");
	}

	@Test
	void onlyTheDefaultDialectLetsALaterFileChangeAnEarlierValue() {
		this.app.file("1.env", "HOST=a\nLATE=${HOST}").file("2.env", "EARLY=${HOST}").file("3.env", "HOST=b");
		layers("dotenv:{dir}/1.env", "dotenv:{dir}/2.env?dialect=compose", "dotenv:{dir}/3.env").start();
		assertThat(this.app.get("LATE")).isEqualTo("b");
		assertThat(this.app.get("EARLY")).isEqualTo("a");
	}

	@Test
	void aCopyOfASecretStaysSecret() {
		this.app.env("API_TOKEN", "t0k")
			.file("1.env", "A=s3c")
			.file("2.env", "A=${A},two")
			.file("3.env", "B=<$API_TOKEN>");
		layers("dotenv:{dir}/1.env?secret=true", "dotenv:{dir}/2.env", "dotenv:{dir}/3.env?dialect=compose").start();
		assertThat(this.app.get("A")).isEqualTo("s3c,two");
		assertThat(this.app.get("B")).isEqualTo("<t0k>");
		assertThat(this.app.config().explain("a").toString()).contains("2.env:1").doesNotContain("s3c");
		assertThat(this.app.config().explain("b").toString()).contains("3.env:1").doesNotContain("t0k");
		assertThat(this.app.file("2.env", "A=${A}${other}").report()).contains("secrecy").doesNotContain("s3c");
	}

	@Test
	void aFileWrittenForComposeIsKeptWithOneWarning(CapturedOutput output) {
		this.app.file(".env", "HASH=$$2a$$10$$x\nOTHER=$$y");
		layers("dotenv:{dir}/.env").start().config().reload();
		assertThat(this.app.get("HASH")).isEqualTo("$$2a$$10$$x");
		assertThat(output).containsOnlyOnce("dialect=compose");
		assertThat(layers("dotenv:{dir}/.env?dialect=compose").start().get("HASH")).isEqualTo("$2a$10$x");
	}

	@Test
	void aLaterDocumentWinsInAnotherSpelling() {
		this.app.file("a.yml", "pool-size: 1\n---\npoolSize: 2");
		assertThat(layers("file:{dir}/a.yml").start().get("pool-size")).isEqualTo("2");
	}

	@Test
	void twoValuesForOneKeyOfALayerDrawAWarning(CapturedOutput output) {
		this.app.file("a.toml", "pool-size = 1\npoolSize = 2\nold = 3\nnew = 4\nsame-value = 5\nsameValue = 5")
			.file("secrets/db.user", "first-user")
			.file("secrets/DB_USER", "second-user");
		layers("file:{dir}/a.toml?map.old=new", "dir:{dir}/secrets").start();
		assertThat(output)
			.contains("pool-size (a.toml:1) and poolSize (a.toml:2) both set",
					"old (a.toml:3) and new (a.toml:4) both set", "both set db.user")
			.doesNotContain("both set sameValue", "first-user", "second-user");
	}

	@Test
	void aStoresDocumentThatSetsAKeyTwiceDrawsAWarning(CapturedOutput output) {
		this.app.store.put("doc", "{\"a.b\": \"first-value\",\n\"a\": {\"b\": \"second-value\"}}");
		assertThat(layers("mem:doc").start().get("a.b")).isEqualTo("second-value");
		assertThat(output).contains("doc:1 has no effect").doesNotContain("first-value", "second-value");
	}

	private App layers(String... locations) {
		return this.app
			.yaml(Arrays.stream(locations).collect(Collectors.joining("', '", "layered-config.layers: ['", "']")));
	}

}
