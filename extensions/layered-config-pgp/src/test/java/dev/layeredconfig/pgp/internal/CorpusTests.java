package dev.layeredconfig.pgp.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;

import dev.layeredconfig.spi.SourceException;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.condition.EnabledIf;

import org.springframework.boot.json.JsonParserFactory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

/**
 * Files that the real sops encrypted for this module's kinds of key. The core's tests
 * have the cases for plain age keys.
 */
@EnabledIf(value = "setsArePresent", disabledReason = "the SOPS test sets are not beside the project")
class CorpusTests {

	private static final Path SETS = Path.of(System.getProperty("project.root", "."), "../shared");

	private static final Map<String, String> KEY_FILES = Map.of("age-pq", "keys-pq.txt", "age-passphrase",
			"keys-locked.txt.age", "ssh-ed25519", "ssh_ed25519", "ssh-rsa", "ssh_rsa", "pgp-rsa", "pgp-rsa.asc",
			"pgp-cv25519", "pgp-cv25519.asc", "pgp-upstream", "sops_functional_tests_key.asc");

	static boolean setsArePresent() {
		return Files.isDirectory(SETS.resolve("sops-corpus")) && Files.isDirectory(SETS.resolve("sops-upstream"));
	}

	@TestFactory
	Stream<DynamicTest> everyCorpusCaseGivesItsExpectedResult() throws IOException {
		return cases(SETS.resolve("sops-corpus"));
	}

	@TestFactory
	Stream<DynamicTest> everyFileThatSopsPublishesGivesItsExpectedResult() throws IOException {
		return cases(SETS.resolve("sops-upstream"));
	}

	private static Stream<DynamicTest> cases(Path set) throws IOException {
		String passphrase = Files.readString(SETS.resolve("sops-corpus/keys/passphrase.txt")).strip();
		return Files.readAllLines(set.resolve("cases.tsv"))
			.stream()
			.skip(1)
			.map((line) -> line.split("\t"))
			.filter((row) -> !row[2].matches("age|none"))
			.map((row) -> DynamicTest.dynamicTest(row[0], () -> check(set.resolve(row[0]).resolve(row[1]),
					new Keys().file(set.resolve("keys").resolve(KEY_FILES.get(row[2]))).passphrase(passphrase))));
	}

	private static void check(Path file, Keys keys) throws IOException {
		Path values = file.resolveSibling("expected.json");
		if (Files.exists(values)) {
			assertThat(keys.decrypt(file))
				.isEqualTo(JsonParserFactory.getJsonParser().parseMap(Files.readString(values)));
		}
		else {
			assertThat(file.resolveSibling("expected-error.txt")).content().isEqualToIgnoringWhitespace("mac");
			assertThatExceptionOfType(SourceException.class).isThrownBy(() -> keys.decrypt(file))
				.withMessageContaining("edited after encryption");
		}
	}

}
