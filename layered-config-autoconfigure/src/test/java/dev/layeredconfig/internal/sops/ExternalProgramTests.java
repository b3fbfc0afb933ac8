package dev.layeredconfig.internal.sops;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.internal.format.FakeLoadContext;
import dev.layeredconfig.spi.Entry;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import static dev.layeredconfig.internal.format.Outcomes.assertRefused;
import static dev.layeredconfig.internal.format.Outcomes.texts;
import static dev.layeredconfig.internal.sops.Fixtures.BASIC;
import static dev.layeredconfig.internal.sops.Fixtures.SOPS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

/**
 * The sops program and key commands, played by scripts.
 */
@DisabledOnOs(value = OS.WINDOWS, disabledReason = "needs a POSIX shell")
class ExternalProgramTests {

	private static final String PGP = "classpath:sops/pgp.env";

	private final FakeLoadContext context = new FakeLoadContext();

	@TempDir
	Path root;

	@Test
	void theProgramDecryptsACopyAndOriginsAndSecrecyComeFromTheFile() throws IOException {
		sops("""
				echo "$1 $2 $3 $4 $5 $REGION $SOPS_HC_VAULT_ALLOWLIST" > call; echo "$6" >> call; cp "$6" input
				echo '{"API_TOKEN": "${a}", "RETRIES": "4"}'""");
		this.context.settings.put("sops.exec.environment.REGION", "north");
		List<Entry> entries = this.context.load(SOPS, PGP);
		assertThat(texts(entries)).isEqualTo(Map.of("API_TOKEN", "${a}", "RETRIES", "4"));
		assertThat(entries).allMatch(Entry::isSecret)
			.allMatch(Entry::isVariable)
			.first()
			.returns("pgp.env:1", Entry::origin);
		List<String> call = Files.readAllLines(this.root.resolve("call"));
		assertThat(call.get(0)).isEqualTo("--decrypt --input-type dotenv --output-type json north none");
		assertThat(this.root.resolve("input")).hasContent(Fixtures.text("pgp.env"));
		assertThat(Path.of(call.get(1))).doesNotExist();
	}

	@Test
	void theProgramsYamlAndBinaryOutputAreRead() throws IOException {
		sops("printf 'replicas: 5\\npassword: \"007\"\\nnested: {password: 1}\\n'");
		assertThat(texts(this.context.load(SOPS, "classpath:sops/mac-only.yaml"))).containsEntry("password", "007")
			.containsEntry("nested.password", "1");
		sops("printf '\\377\\n'");
		assertThat(this.context.load(SOPS, "classpath:sops/text.bin").get(0).bytes()).containsExactly(-1, '\n');
	}

	@Test
	void theProgramIsNotRunWhenAKeyFits() throws IOException {
		sops("touch ran");
		this.context.variables.put("SOPS_AGE_KEY", Fixtures.KEYS);
		assertThat(this.context.load(SOPS, BASIC)).isNotEmpty();
		assertThat(this.root.resolve("ran")).doesNotExist();
	}

	@ParameterizedTest
	@CsvSource({ "echo hunter2 >&2; exit 128, NO_KEY, with status 128", "exit 51, TAMPERED, edited after encryption",
			"echo hunter2, MALFORMED, not this file decrypted", "echo {}, MALFORMED, not this file decrypted",
			"exec yes hunter2, LIMIT, limits.size" })
	void theProgramsFailuresAreToldApartAndItsOutputIsNotQuoted(String script, Kind kind, String words)
			throws IOException {
		sops(script);
		assertRefused(kind, () -> this.context.load(SOPS, PGP)).contains(words);
	}

	@Test
	void aProgramThatIsAbsentIsNamed() {
		this.context.settings.put("sops.exec.path", this.root + "/absent");
		assertRefused(Kind.NO_KEY, () -> this.context.load(SOPS, PGP)).contains("exec.path=", "cannot be started");
	}

	@Test
	void aProgramThatHangsIsKilled() throws IOException {
		Path script = sops("sleep 600; exit 1");
		this.context.settings.put("sops.exec.timeout", "200ms");
		assertRefused(Kind.UNREACHABLE, () -> this.context.load(SOPS, PGP))
			.contains("layered-config.sops.exec.timeout");
		await().until(() -> ProcessHandle.current()
			.children()
			.noneMatch((child) -> child.info().commandLine().orElse("").contains(script.toString())));
	}

	@Test
	void aKeyCommandIsSplitIntoWordsAndLearnsTheRecipient() throws IOException {
		Path keys = Files.writeString(this.root.resolve("my $keys"), Fixtures.KEYS);
		Path script = script("grep -A1 \"${SOPS_AGE_RECIPIENT:?}\" \"$1\"");
		this.context.variables.put("SOPS_AGE_KEY_CMD", "'" + script + "' \"" + keys + "\"");
		assertThat(texts(this.context.load(SOPS, BASIC))).containsValue("tulip-Harbor-41");
		Files.delete(keys);
		assertRefused(Kind.NO_KEY, () -> this.context.load(SOPS, BASIC))
			.contains("SOPS_AGE_KEY_CMD (the command exited with status 2)");
	}

	@Test
	void theGpgThatTheUserNamesGetsTheMessage() throws IOException {
		Path message = this.root.resolve("message");
		this.context.variables.put("SOPS_GPG_EXEC", script("cat > '" + message + "'; printf %032d 0").toString());
		// The script's 32 zeros are taken for the data key.
		assertRefused(Kind.TAMPERED, () -> this.context.load(SOPS, PGP)).contains("line 1 does not decrypt");
		assertThat(message).content().startsWith("-----BEGIN PGP MESSAGE-----\n");
	}

	private Path sops(String body) throws IOException {
		Path script = script(body);
		this.context.settings.put("sops.exec.path", script.toString());
		this.context.settings.put("sops.exec.working-directory", this.root.toString());
		return script;
	}

	private Path script(String body) throws IOException {
		this.context.variables.put("PATH", System.getenv("PATH"));
		Path script = Files.writeString(this.root.resolve("the script"), "#!/bin/sh\n" + body + "\n");
		return Files.setPosixFilePermissions(script, PosixFilePermissions.fromString("rwx------"));
	}

}
