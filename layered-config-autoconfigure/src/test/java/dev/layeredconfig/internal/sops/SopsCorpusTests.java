package dev.layeredconfig.internal.sops;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.internal.format.FakeLoadContext;
import dev.layeredconfig.spi.SopsKeyUnwrapper;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.condition.EnabledIf;
import tools.jackson.core.type.TypeReference;
import tools.jackson.databind.json.JsonMapper;

import static dev.layeredconfig.internal.format.Outcomes.assertRefused;
import static dev.layeredconfig.internal.format.Outcomes.texts;
import static org.assertj.core.api.Assertions.assertThat;

/**
 * Files that the real sops encrypted, and what it decrypts them to.
 */
class SopsCorpusTests {

	private static final Path CORPUS = Path.of(System.getProperty("project.root", "."), "../shared/sops-corpus");

	private static final Map<String, Kind> KINDS = Map.of("mac", Kind.TAMPERED, "no-key", Kind.NO_KEY, "not-sops",
			Kind.NOT_ENCRYPTED, "malformed", Kind.MERGE_CONFLICT);

	static boolean corpusIsPresent() {
		return Files.isDirectory(CORPUS);
	}

	@TestFactory
	@EnabledIf(value = "corpusIsPresent", disabledReason = "the SOPS corpus is not beside the project")
	Stream<DynamicTest> everyAgeCaseGivesItsExpectedResult() throws IOException {
		return Files.readAllLines(CORPUS.resolve("cases.tsv"))
			.stream()
			.map((line) -> line.split("\t"))
			.filter((row) -> row[2].equals("age") || row[2].equals("none"))
			.map((row) -> DynamicTest.dynamicTest(row[0], () -> check(CORPUS.resolve(row[0]).resolve(row[1]))));
	}

	private void check(Path file) throws IOException {
		Path expected = file.resolveSibling("expected.json");
		if (Files.exists(expected)) {
			assertThat(load(Files.readAllBytes(file), file))
				.isEqualTo(JsonMapper.shared().readValue(expected, new TypeReference<Map<String, String>>() {
				}));
		}
		else if (file.getParent().endsWith("bom-json") || file.getParent().endsWith("crlf-dotenv")) {
			// sops refuses these two; we read them as it reads the clean file.
			byte[] clean = Files.readString(file)
				.replace("\uFEFF", "")
				.replace("\r", "")
				.getBytes(StandardCharsets.UTF_8);
			assertThat(load(Files.readAllBytes(file), file)).isNotEmpty().isEqualTo(load(clean, file));
		}
		else {
			Kind kind = KINDS.get(Files.readString(file.resolveSibling("expected-error.txt")).strip());
			// To sops an added plain value is a bad envelope; we report the edit.
			boolean added = file.getParent().endsWith("edit-plaintext-key-added");
			assertRefused(added ? Kind.TAMPERED : kind, () -> load(Files.readAllBytes(file), file));
		}
	}

	private Map<String, String> load(byte[] content, Path file) {
		FakeLoadContext context = new FakeLoadContext();
		context.variables.put("SOPS_AGE_KEY_FILE", CORPUS.resolve("keys/keys.txt").toString());
		return texts(context.load(new SopsLayers(new SopsKeyUnwrapper[0]), file.toString(), content));
	}

}
