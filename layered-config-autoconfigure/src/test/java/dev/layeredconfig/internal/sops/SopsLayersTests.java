package dev.layeredconfig.internal.sops;

import java.util.List;
import java.util.Map;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.internal.format.FakeLoadContext;
import dev.layeredconfig.internal.format.SavedAs;
import dev.layeredconfig.spi.Entry;
import dev.layeredconfig.spi.Location;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

import static dev.layeredconfig.internal.format.Outcomes.assertRefused;
import static dev.layeredconfig.internal.format.Outcomes.texts;
import static dev.layeredconfig.internal.sops.Fixtures.SOPS;
import static dev.layeredconfig.internal.sops.Fixtures.decrypt;
import static dev.layeredconfig.internal.sops.Fixtures.text;
import static org.assertj.core.api.Assertions.assertThat;

class SopsLayersTests {

	@Test
	void yamlValuesAreSecretAndKnowTheirLines() {
		List<Entry> entries = decrypt("basic.yaml");
		assertThat(texts(entries)).hasSize(6)
			.containsAllEntriesOf(Map.of("spring.datasource.password", "tulip-Harbor-41", "app.port", "5432",
					"app.ratio", "0.25", "app.enabled", "true"));
		assertThat(entries).allMatch(Entry::isSecret).element(2).returns("basic.yaml:5", Entry::origin);
	}

	@Test
	void jsonHoldsEveryType() {
		assertThat(texts(decrypt("types.json")))
			.containsAllEntriesOf(Map.of("db.password", "a\"b\\c/d\n${x}#=$", "db.off", "false", "db.none", "",
					"strings[2]", "0123", "grid[1][0].c:d", "colon", "open_unencrypted.n", "7"));
	}

	@Test
	void dotenvHasNoQuotingAndGivesLiteralVariables() {
		List<Entry> entries = decrypt("basic.env");
		assertThat(texts(entries)).containsAllEntriesOf(Map.of("QUOTED", "\"double quoted\"", "PADDED", "  spaces  ",
				"PLACEHOLDER", "${HOME}/x", "STAGE_unencrypted", "dev\ntwo"));
		assertThat(entries).allMatch(Entry::isVariable).allMatch(Entry::isLiteral);
	}

	@Test
	void iniKeysAreUnderTheirSections() {
		assertThat(texts(decrypt("basic.ini"))).containsAllEntriesOf(
				Map.of("top", "no section", "db.password", "semi;colon#hash", "db.lines_clear", "x\ny"));
	}

	@Test
	void aBinaryFileIsOneValue() {
		assertThat(texts(decrypt("text.bin")).get("data")).startsWith("-----BEGIN CERTIFICATE-----\n")
			.endsWith("🔑\r\n\ttab, no final newline");
	}

	@ParameterizedTest
	@ValueSource(strings = { "secrets.enc.env", "secrets.env.enc", ".env.sops", "SECRETS.ENV", "a.yaml/.env" })
	void theLastKnownExtensionChoosesTheStore(String name) {
		assertThat(texts(decrypt(name, text("basic.env")))).containsEntry("DB_USER", "shop");
	}

	@Test
	void theFormatOptionWinsAndIsSuggested() {
		assertThat(texts(SOPS.load(new Location("sops", "classpath:sops/text.bin", Map.of("format", "json")),
				Fixtures.withKeys())))
			.containsOnlyKeys("data");
		assertRefused(Kind.MALFORMED, () -> decrypt("secrets", text("basic.yaml"))).contains("?format=");
	}

	@ParameterizedTest
	@EnumSource
	void howTheFileWasSavedChangesNothing(SavedAs way) {
		for (String name : List.of("basic.yaml", "types.json", "basic.env", "basic.ini", "text.bin")) {
			String file = text(name);
			Runnable load = () -> assertThat(texts(Fixtures.withKeys().load(SOPS, name, way.bytes(file)))).as(name)
				.isEqualTo(texts(decrypt(name)));
			if (name.equals("basic.ini") && way.name().startsWith("TRAILING")) {
				// This lengthens a clear value of two lines.
				assertRefused(Kind.TAMPERED, load::run);
			}
			else {
				load.run();
			}
		}
	}

	@Test
	void enoughKeyGroupsOpenTheFileAndTooFewAreCounted() {
		assertThat(texts(decrypt("groups.yaml"))).containsEntry("service.token", "tok-c048c59e69c1");
		assertRefused(Kind.NO_KEY, () -> decrypt("groups-not-met.yaml"))
			.contains("needs 2 of its 3 key groups, and 1 opened");
	}

	@Test
	void clearValuesAreNotSecretAndMayChangeOnlyIfTheMacLeavesThemOut() {
		List<Entry> entries = decrypt("a.yaml", text("mac-only.yaml").replace("replicas: 5", "replicas: 9"));
		assertThat(texts(entries)).containsEntry("replicas", "9");
		assertThat(entries).filteredOn(Entry::isSecret)
			.extracting(Entry::key)
			.containsExactly("password", "nested.password");
		assertRefused(Kind.TAMPERED, () -> decrypt("a.env", text("basic.env").replace("=dev", "=prod")))
			.contains("the MAC does not match");
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|',
			textBlock = """
					data:0Nw/              | data:1Nw/                    | TAMPERED       | line 5 does not decrypt
					password:              | passwort:                    | TAMPERED       | line 5 does not decrypt
					password: .*           | password: hunter2            | TAMPERED       | line 5 should be encrypted
					password: .*           | ''                           | TAMPERED       | the MAC does not match
					lastmodified: "2       | lastmodified: "1             | TAMPERED       | lastmodified
					mac: .*                | ''                           | TAMPERED       | has no MAC
					app:                   | '<<<<<<< a\n>>>>>>> b\napp:' | MERGE_CONFLICT | line 6
					,iv:avpb               | ,vi:avpb                     | MALFORMED      | line 5: the ENC[...] value is damaged
					(?s)sops:.*            | ''                           | MALFORMED      | no SOPS metadata
					(?s)age:.*?(?=lastmod) | ''                           | MALFORMED      | lists no keys
					version:               | 'encrypted_regex: a\n    v:' | MALFORMED      | it has both
					(?s).*                 | 'password: hunter2'          | NOT_ENCRYPTED  | run sops --encrypt
					(?s).*                 | ''                           | NOT_ENCRYPTED  | is empty
					""")
	void failuresAreToldApart(String pattern, String replacement, Kind kind, String words) {
		assertRefused(kind, () -> decrypt("a.yaml", text("basic.yaml").replaceFirst(pattern, replacement)))
			.contains(words)
			.doesNotContain("tulip");
	}

	@Test
	void anAddedKeyThatTheMacMissesCannotReplaceAnEncryptedValue() {
		assertRefused(Kind.TAMPERED, () -> decrypt("a.env", text("basic.env") + "DB_PASSWORD=\n"))
			.contains("would replace the encrypted one at a.env:3");
		assertRefused(Kind.TAMPERED, () -> decrypt("a.yaml", text("mac-only.yaml") + "nested.password: hunter2\n"));
	}

	@Test
	void anOfflineCheckNeedsNoKeyAndGivesOnlyTheClearValues() {
		FakeLoadContext context = new FakeLoadContext();
		context.offline = true;
		assertThat(texts(context.load(SOPS, "classpath:sops/mac-only.yaml"))).containsEntry("replicas", "5")
			.containsEntry("password", "");
	}

}
