package dev.layeredconfig.internal.sops;

import java.util.List;
import java.util.Map;

import dev.layeredconfig.spi.Entry;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

import static dev.layeredconfig.internal.format.Outcomes.texts;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

class SopsDecryptorTests {

	private final Sealing sealing = new Sealing();

	@ParameterizedTest
	@ValueSource(strings = { "", "unencrypted_suffix: rypted", "encrypted_suffix: b1", "unencrypted_regex: (?i)UNENC",
			"encrypted_regex: ^db[[:digit:]]$", "encrypted_regex: ^([a-f]{32}|[0-9]{64}|db.{1,100})$",
			"unencrypted_comment_regex: open", "encrypted_comment_regex: shut" })
	void everyRuleGovernsWholeSubtrees(String rule) {
		String shut = "# shut\ndb1:\n  a: " + this.sealing.value("db1:a:", "str", "x");
		this.sealing.hash("y");
		assertThat(decrypt(shut + "\n# open\nb_unencrypted:\n  c: y", rule))
			.extracting(Entry::key, Entry::text, Entry::isSecret)
			.containsExactly(tuple("db1.a", "x", true), tuple("b_unencrypted.c", "y", false));
	}

	@ParameterizedTest
	@CsvSource(textBlock = """
			0x10,       16,                       16
			0o17,       15,                       15
			089,        89,                       89
			1_000,      1000,                     1000
			25e-2,      0.25,                     0.25
			2e23,       200000000000000000000000, 2e+23
			-.INF,      -Inf,                     -.inf
			TRUE,       True,                     true
			yes,        yes,                      yes
			12:30,      12:30,                    12:30
			2024-3-1,   2024-03-01T00:00:00Z,     2024-03-01T00:00:00Z
			2031-02-30, 2031-02-30,               2031-02-30
			""")
	void aClearValueIsHashedAndPrintedAsSopsTypesIt(String written, String hashed, String printed) {
		this.sealing.hash(hashed);
		assertThat(texts(decrypt("a_unencrypted: " + written, ""))).containsEntry("a_unencrypted", printed);
	}

	@ParameterizedTest
	@CsvSource({ "5432, 5432", "-0, -0", "0.0001, 0.0001", "0.00001, 1e-05", "999999.5, 999999.5", "1000000, 1e+06",
			"0.30000000000000004, 0.30000000000000004", "+Inf, .inf" })
	void anEncryptedFloatIsPrintedAsBySops(String plaintext, String printed) {
		assertThat(texts(decrypt("a: " + this.sealing.value("a:", "float", plaintext), ""))).containsEntry("a",
				printed);
	}

	@Test
	void anEncryptedCommentInAListTakesNoIndex() {
		String list = "a:\n  - " + this.sealing.comment("a:") + "\n  - " + this.sealing.value("a:", "str", "x");
		assertThat(texts(decrypt(list, ""))).isEqualTo(Map.of("a[0]", "x"));
	}

	@Test
	void mergeKeysAndLaterDocumentsApplyAfterTheMac() {
		String file = "a:\n  !!merge <<:\n    b: %s\n    c: %s\n  c: %s\nd: %s\n---\nd: %s".formatted(
				this.sealing.value("a:<<:b:", "int", "1"), this.sealing.value("a:<<:c:", "int", "2"),
				this.sealing.value("a:c:", "int", "3"), this.sealing.value("d:", "int", "4"),
				this.sealing.value("d:", "int", "5"));
		assertThat(texts(decrypt(file, ""))).isEqualTo(Map.of("a.b", "1", "a.c", "3", "d", "5"));
	}

	private List<Entry> decrypt(String values, String rule) {
		return Fixtures.decrypt("a.yaml", values + this.sealing.metadata(rule));
	}

}
