package dev.layeredconfig.internal.sops.write;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.internal.format.Outcomes;
import dev.layeredconfig.internal.sops.Fixtures;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.condition.EnabledIf;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import static org.assertj.core.api.Assertions.assertThat;

/** Changes files that the real sops encrypted, key by key. */
class ChangedSopsFileTests {

	private static final Path CORPUS = Path.of(System.getProperty("project.root", "."), "../shared/sops-corpus");

	private static final String VALUE = " new: \"v\" #${x}\n\\é🙂";

	private static final Pattern SEAL = Pattern.compile("\\s*\"?(sops_)?(mac|lastmodified)\"?[:=].*\\s*");

	static boolean corpusIsPresent() {
		return Files.isDirectory(CORPUS);
	}

	@ParameterizedTest
	@ValueSource(strings = { "basic.yaml", "basic.env", "types.json", "groups.yaml", "mac-only.yaml", "comments.yaml",
			"comments-in-lists.yaml", "anchors-merge.yaml", "multi-document.yaml", "nesting.yaml",
			"encrypted-comment-regex.yaml", "unencrypted-comment-regex.yaml" })
	void aChangeLeavesAllElseAsItWas(String name) {
		changeEachKey(name, WrittenFiles.bytes(Fixtures.text(name)));
	}

	@TestFactory
	@EnabledIf(value = "corpusIsPresent", disabledReason = "the SOPS corpus is not beside the project")
	Stream<DynamicTest> aChangeToEachCaseOfTheCorpusLeavesAllElseAsItWas() throws IOException {
		return Files.readAllLines(CORPUS.resolve("cases.tsv"))
			.stream()
			.map((line) -> line.split("\t"))
			.filter((row) -> row[2].equals("age") && row[1].matches("secrets\\.(yaml|json|env)"))
			.filter((row) -> Files.exists(CORPUS.resolve(row[0]).resolve("expected.json"))
					|| Set.of("bom-json", "crlf-dotenv").contains(row[0]))
			.map((row) -> DynamicTest.dynamicTest(row[0],
					() -> changeEachKey(row[1], Files.readAllBytes(CORPUS.resolve(row[0]).resolve(row[1])))));
	}

	private static void changeEachKey(String name, byte[] bytes) {
		OpenSopsFile file = WrittenFiles.open(name, bytes);
		Map<String, String> values = WrittenFiles.read(name, bytes);
		for (String key : values.keySet().stream().skip((values.size() > 100) ? values.size() - 1 : 0).toList()) {
			OpenSopsFile set = file.with(key, WrittenFiles.bytes(VALUE));
			assertThat(WrittenFiles.read(name, set.bytes())).as(key).isEqualTo(with(values, key));
			assertThat(linesOnlyIn(set, file)).as(key).hasSize(1);
			assertThat(comments(set)).as(key).isEqualTo(comments(file));
			assertThat(set.with(key, WrittenFiles.bytes(VALUE)).bytes()).isEqualTo(set.bytes());
			assertRemoval(name, file, values, key);
		}
		String added = name.endsWith(".env") ? "ADDED" : "added.list[0].value";
		OpenSopsFile longer = file.with(added, WrittenFiles.bytes(VALUE));
		assertThat(WrittenFiles.read(name, longer.bytes())).isEqualTo(with(values, added));
		assertThat(linesOnlyIn(file, longer)).isEmpty();
		assertThat(unsealed(longer.without(added))).isEqualTo(unsealed(file));
	}

	private static void assertRemoval(String name, OpenSopsFile file, Map<String, String> values, String key) {
		OpenSopsFile shorter = file.without(key);
		Map<String, String> left = WrittenFiles.read(name, shorter.bytes());
		Map<String, String> expected = new LinkedHashMap<>(values);
		expected.remove(key);
		// A list item that is left empty keeps its place.
		left.entrySet().removeIf((entry) -> key.startsWith(entry.getKey()) && !values.containsKey(entry.getKey()));
		if (key.endsWith("]")) {
			assertThat(left.values()).as(key).containsExactlyElementsOf(expected.values());
		}
		else {
			assertThat(left).as(key).isEqualTo(expected);
		}
		// Only a dash or an empty item may be new, and in JSON a line may lose its comma.
		assertThat(linesOnlyIn(shorter, file)).as(key)
			.allMatch((line) -> line.matches("[-\\s]*(\\{}|\\[])?,?\\s*")
					|| WrittenFiles.text(file).contains(line.stripTrailing() + ","));
	}

	private static Map<String, String> with(Map<String, String> values, String key) {
		Map<String, String> changed = new LinkedHashMap<>(values);
		changed.put(key, VALUE);
		return changed;
	}

	/** Returns the lines, each with its line end, except for the time and the MAC. */
	private static List<String> unsealed(OpenSopsFile file) {
		return Stream.of(WrittenFiles.text(file).split("(?<=\n)")).filter(SEAL.asMatchPredicate().negate()).toList();
	}

	private static List<String> linesOnlyIn(OpenSopsFile file, OpenSopsFile other) {
		Set<String> known = new HashSet<>(unsealed(other));
		return unsealed(file).stream().filter((line) -> !known.contains(line)).toList();
	}

	private static List<String> comments(OpenSopsFile file) {
		return Pattern.compile("ENC\\[[^]]*type:comment]|# sops:.*")
			.matcher(WrittenFiles.text(file))
			.results()
			.map((comment) -> comment.group())
			.toList();
	}

	@Test
	void aNewKeyGoesToTheEndOfItsSectionInTheFilesOwnStyle() {
		OpenSopsFile yaml = WrittenFiles.encrypt("s.yaml",
				"db: {userName: a}\nnone:\nhosts: [a]\nflat: a\nmy.app: {a: b}\n");
		for (String key : List.of("db.password", "none.a", "hosts[1]", "flat.below", "my.app.on", "routes[a.b].8080")) {
			yaml = yaml.with(key, WrittenFiles.bytes("v"));
		}
		assertThat(WrittenFiles.shape(yaml)).isEqualTo("""
				db:
				    userName: <str>
				    password: <str>
				none:
				    a: <str>
				hosts:
				    - <str>
				    - <str>
				flat: <str>
				my.app:
				    a: <str>
				    "on": <str>
				flat.below: <str>
				routes:
				    "[a.b]":
				        "8080": <str>
				""");
		OpenSopsFile json = WrittenFiles.create("s.json", Map.of()).empty().with("a.b[0]", WrittenFiles.bytes("v"));
		assertThat(WrittenFiles.shape(json)).isEqualTo("{\n\t\"a\": {\n\t\t\"b\": [\n\t\t\t\"<str>\"\n\t\t]\n\t}");
	}

	@Test
	void aNumberStaysANumberUnlessSopsWouldRespellIt() {
		OpenSopsFile file = WrittenFiles.encrypt("s.yaml", "a: 1\nb: 1\nc: true\n")
			.with("a", WrittenFiles.bytes("2"))
			.with("b", WrittenFiles.bytes("007"))
			.with("c", WrittenFiles.bytes("false"));
		assertThat(WrittenFiles.shape(file)).isEqualTo("a: <int>\nb: <str>\nc: <bool>\n");
		assertThat(WrittenFiles.read("s.yaml", file.bytes())).isEqualTo(Map.of("a", "2", "b", "007", "c", "false"));
	}

	@Test
	void aMarkingCommentGovernsNewKeysAndGoesWithItsOwn() {
		String name = "encrypted-comment-regex.yaml";
		OpenSopsFile file = WrittenFiles.open(name, WrittenFiles.bytes(Fixtures.text(name)))
			.with("db.new", WrittenFiles.bytes("v"))
			.with("mail.new", WrittenFiles.bytes("v"))
			.without("password");
		assertThat(WrittenFiles.shape(file)).startsWith("title: visible\ncount: 3\n# sops:enc\ndb:\n")
			.contains("port: <int>\n    new: <str>\n", "# sops:enc\n    new: \"v\"\n");
	}

	@Test
	void noEncryptedCommentIsLeftAfterANestedSectionWhereSopsCannotDecryptIt() {
		String moved = "a:\n    #<comment>\n    b:\n        c: <int>\n";
		assertThat(WrittenFiles.shape(WrittenFiles.encrypt("s.yaml", "a:\n  b:\n    c: 1\n  # end\n")))
			.isEqualTo(moved);
		assertThat(WrittenFiles
			.shape(WrittenFiles.encrypt("s.yaml", "a:\n  b:\n    c: 1\n  # end\n  d: 1\n").without("a.d")))
			.isEqualTo(moved);
		assertThat(WrittenFiles
			.shape(WrittenFiles.encrypt("s.yaml", "a:\n  d: 1\n  # end\n").with("a.b.c", WrittenFiles.bytes("v"))))
			.isEqualTo("a:\n    d: <int>\n    #<comment>\n    b:\n        c: <str>\n");
	}

	@Test
	void whatTheFormatCannotHoldIsRefused() {
		OpenSopsFile file = WrittenFiles.encrypt("s.json", "{\"db\": {\"hosts\": [\"a\"]}}");
		byte[] value = WrittenFiles.bytes("hunter2");
		Outcomes.assertRefused(Kind.CONFLICT, () -> file.with("db", value)).contains("is a section");
		Outcomes.assertRefused(Kind.INVALID, () -> file.with("db.hosts[2]", value)).contains("db.hosts[1]");
		Outcomes.assertRefused(Kind.INVALID, () -> file.with("db.hosts.name", value)).contains("is a list");
		Outcomes.assertRefused(Kind.INVALID, () -> file.with("sops.mac", value)).contains("metadata");
		Outcomes.assertRefused(Kind.INVALID, () -> file.with("db.key", new byte[] { -1 })).contains("base64");
	}

	@Test
	void aChangeThatAnAliasWouldSpreadIsRefused() {
		String text = WrittenFiles
			.text(WrittenFiles.encrypt("s.yaml", "a_unencrypted: {k: 1}\nb_unencrypted: {k: 1}\n"))
			.replace("a_unencrypted:", "a_unencrypted: &shared")
			.replace("b_unencrypted:\n    k: 1", "b_unencrypted: *shared");
		OpenSopsFile file = WrittenFiles.open("s.yaml", WrittenFiles.bytes(text));
		Outcomes.assertRefused(Kind.UNSUPPORTED, () -> file.with("b_unencrypted.k", WrittenFiles.bytes("2")))
			.contains("sops edit");
	}

}
