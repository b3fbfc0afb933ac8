package dev.layeredconfig.pgp.internal;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.spi.SourceException;
import org.assertj.core.api.AbstractStringAssert;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

class KeyKindsTests {

	private static final String PASSPHRASE = "throw-away 67345288";

	private static final Map<String, String> TOKENS = Map.of("ssh-ed25519.yaml", "tok-6e54bb1ca3b3", "ssh-rsa.json",
			"tok-5521", "post-quantum.yaml", "tok-2e452a563108", "locked.yaml", "tok-48363c6b2f8e", "pgp-rsa.yaml",
			"tok-fd392063b58f", "pgp-cv25519.env", "tok-cv-9034");

	private final Keys keys = new Keys();

	@TempDir
	Path root;

	@ParameterizedTest
	@CsvSource({ "ssh-ed25519.yaml, ssh_ed25519", "ssh-rsa.json, ssh_rsa", "ssh-rsa.json, ssh_rsa.pem",
			"post-quantum.yaml, keys-pq.txt", "locked.yaml, keys-locked.txt.age", "pgp-rsa.yaml, pgp-rsa.asc",
			"pgp-cv25519.env, pgp-cv25519.asc" })
	void eachKindOfKeyOpensItsFileHoweverItWasSaved(String file, String key) throws IOException {
		String windows = "\uFEFF\n" + text(key).replace("\n", " \r\n").stripTrailing();
		for (byte[] saved : List.of(bytes(key), windows.getBytes(StandardCharsets.UTF_8),
				windows.getBytes(StandardCharsets.UTF_16LE))) {
			assertOpens(new Keys().file(Files.write(this.root.resolve(key), saved)).passphrase(PASSPHRASE), file);
		}
	}

	@ParameterizedTest
	@CsvSource({ "ssh-ed25519.yaml, ssh_ed25519-locked", "locked.yaml, keys-locked.txt.age",
			"pgp-cv25519.env, pgp-cv25519-locked.gpg" })
	void aLockedKeyAsksForItsPassphrase(String file, String key) {
		this.keys.file("classpath:keys/" + key);
		assertNoKey(file).contains(key + " is locked: set layered-config.sops.passphrases");
		this.keys.passphrase("hunter2");
		assertNoKey(file).contains("none of layered-config.sops.passphrases opens it").doesNotContain("hunter2");
		assertOpens(this.keys.passphrase(PASSPHRASE), file);
	}

	@ParameterizedTest
	@CsvSource({ "ssh-ed25519.yaml, ssh_ed25519, .ssh/id_ed25519", "ssh-rsa.json, ssh_rsa, .ssh/id_rsa",
			"pgp-rsa.yaml, pgp-rsa.asc, .gnupg/secring.gpg" })
	void keysAreFoundInTheHomeDirectory(String file, String key, String place) throws IOException {
		Files.createDirectories(this.root.resolve(place).getParent());
		Files.write(this.root.resolve(place), bytes(key));
		this.keys.variables.put("HOME", this.root.toString());
		assertOpens(this.keys, file);
	}

	@Test
	void keysAreFoundThroughTheVariablesOfSops() {
		this.keys.variables.put("SOPS_AGE_SSH_PRIVATE_KEY_FILE", "classpath:keys/ssh_rsa");
		this.keys.variables.put("SOPS_AGE_KEY", text("keys-pq.txt"));
		assertOpens(this.keys, "ssh-rsa.json");
		assertOpens(this.keys, "post-quantum.yaml");
	}

	@Test
	void pgpExportsMayBeJoinedAndCommentedInALegacyCodePage() throws IOException {
		String joined = (text("pgp-rsa.asc").strip() + "\n" + text("pgp-cv25519.asc")).replaceAll("(BEGIN PGP .*)",
				"$1\nComment: Müller");
		this.keys.file(Files.writeString(this.root.resolve("all.asc"), joined, StandardCharsets.ISO_8859_1));
		assertOpens(this.keys, "pgp-rsa.yaml");
		assertOpens(this.keys, "pgp-cv25519.env");
	}

	@ParameterizedTest
	@CsvSource({ "pgp-cv25519.env, pgp-rsa.asc, no PGP secret key that was found fits",
			"pgp-cv25519.env, pgp-cv25519-public.asc, is not a secret key",
			"ssh-ed25519.yaml, ssh_rsa, 'no SSH, post-quantum or locked key fits'" })
	void theWrongKeyIsExplained(String file, String key, String words) {
		this.keys.file("classpath:keys/" + key);
		assertNoKey(file).contains(words, key + " (read)");
	}

	@ParameterizedTest
	@CsvSource({ "ssh-ed25519.yaml, ssh_ed25519, cannot be read as an SSH key",
			"post-quantum.yaml, keys-pq.txt, is mistyped or cut short", "locked.yaml, keys-locked.txt.age, is damaged",
			"pgp-cv25519.env, pgp-cv25519.asc, cannot be read as an OpenPGP key" })
	void aKeyThatIsCutShortIsNamedButNotQuoted(String file, String key, String words) throws IOException {
		String whole = text(key);
		String cut = whole.substring(0, key.equals("keys-pq.txt") ? whole.length() - 10 : 100);
		this.keys.file(Files.writeString(this.root.resolve(key), cut));
		assertNoKey(file).contains(key + " " + words).doesNotContain(cut.substring(cut.length() - 20));
	}

	private static void assertOpens(Keys keys, String file) {
		assertThat(keys.decrypt("classpath:sops/" + file)).containsValue(TOKENS.get(file));
	}

	private AbstractStringAssert<?> assertNoKey(String file) {
		SourceException failure = assertThatExceptionOfType(SourceException.class)
			.isThrownBy(() -> this.keys.decrypt("classpath:sops/" + file))
			.actual();
		assertThat(failure.kind()).isEqualTo(Kind.NO_KEY);
		return assertThat(failure.getMessage());
	}

	private static byte[] bytes(String key) {
		return Keys.read("classpath:keys/" + key);
	}

	private static String text(String key) {
		return new String(bytes(key), StandardCharsets.UTF_8);
	}

}
